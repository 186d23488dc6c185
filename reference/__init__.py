"""The oracle: a lexer, parser and evaluator driven by a grammar. Private to rdgrade."""
