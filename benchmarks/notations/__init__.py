"""Holds the readers of published notations against Bison, ANTLR and Lark themselves."""
