import java.io.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.tool.Grammar;

/** Answers each line, "load PATH" or "parse RULE TEXT", with a line. A refusal is "no". */
public class Spans {
    static final BaseErrorListener STOP = new BaseErrorListener() {
        @Override
        public void syntaxError(
                Recognizer<?, ?> by, Object token, int line, int at, String why, RecognitionException e) {
            throw new IllegalArgumentException(why);
        }
    };

    public static void main(String[] arguments) throws IOException {
        var requests = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        LexerInterpreter lexer = null;
        ParserInterpreter parser = null;
        for (String line; (line = requests.readLine()) != null; ) {
            String[] request = line.split(" ", 2);
            var spans = new StringBuilder();
            try {
                if (request[0].equals("load")) {
                    var tool = new Tool();
                    Grammar grammar = tool.loadGrammar(request[1]);
                    if (tool.getNumErrors() > 0) throw new IllegalArgumentException();
                    lexer = grammar.createLexerInterpreter(CharStreams.fromString(""));
                    parser = grammar.createParserInterpreter(new CommonTokenStream(lexer));
                    for (var recognizer : new Recognizer<?, ?>[] {lexer, parser}) {
                        recognizer.removeErrorListeners();
                        recognizer.addErrorListener(STOP);
                    }
                } else {
                    String[] input = request[1].split(" ", 2);
                    lexer.setInputStream(CharStreams.fromString(input[1].replace('\0', '\n')));
                    var tokens = new CommonTokenStream(lexer);
                    parser.setTokenStream(tokens);
                    collect(parser.parse(parser.getRuleIndexMap().get(input[0])), spans);
                    if (tokens.LA(1) != Token.EOF) throw new IllegalArgumentException();
                }
                System.out.println(spans);
            } catch (RuntimeException refusal) {
                System.out.println("no");
            }
        }
    }

    /** Writes the offsets of the tokens under each rule, and returns those of this tree. */
    static String collect(ParseTree tree, StringBuilder spans) {
        if (tree.getPayload() instanceof Token) {
            var token = (Token) tree.getPayload();
            return token.getType() == Token.EOF ? "" : token.getStartIndex() + " ";
        }
        var offsets = new StringBuilder();
        for (int i = 0; i < tree.getChildCount(); i++) offsets.append(collect(tree.getChild(i), spans));
        spans.append(offsets).append(';');
        return offsets.toString();
    }
}
