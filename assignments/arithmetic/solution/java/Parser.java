// Arithmetic by recursive descent.
//
//   S -> A + S | A - S | A
//   A -> B * A | B
//   B -> NUM | ( S )

import java.util.*;

/** Throw this on bad input. */
class ParseError extends RuntimeException {
    ParseError(String message) {
        super(message);
    }
}

/** A "Num" with its value, or an "Add", "Sub" or "Mult" with its two children. */
class Tree {
    String label;
    int value;
    Tree left, right;

    Tree(int value) {
        this.label = "Num";
        this.value = value;
    }

    Tree(String label, Tree left, Tree right) {
        this.label = label;
        this.left = left;
        this.right = right;
    }
}

public class Parser {
    private static final String END = "";
    private final Deque<String> tokens = new ArrayDeque<>();

    private Parser(String text) {
        int at = 0;
        while (at < text.length()) {
            int start = at;
            char next = text.charAt(at);
            if (isDigit(next)) {
                while (at < text.length() && isDigit(text.charAt(at))) at++;
                tokens.add(text.substring(start, at));
            } else if ("+-*()".indexOf(next) >= 0) {
                tokens.add(text.substring(start, ++at));
            } else if (" \t\n".indexOf(next) >= 0) {
                at++;
            } else {
                throw new ParseError("illegal character at " + at);
            }
        }
        tokens.add(END);
    }

    private static boolean isDigit(char character) {
        return '0' <= character && character <= '9';
    }

    private String lookahead() {
        return tokens.peek();
    }

    private void matchToken(String wanted) {
        if (!tokens.remove().equals(wanted)) throw new ParseError("expected '" + wanted + "'");
    }

    private Tree parseS() {
        Tree left = parseA();
        String sign = lookahead();
        if (!sign.equals("+") && !sign.equals("-")) return left;
        matchToken(sign);
        return new Tree(sign.equals("+") ? "Add" : "Sub", left, parseS());
    }

    private Tree parseA() {
        Tree left = parseB();
        if (!lookahead().equals("*")) return left;
        matchToken("*");
        return new Tree("Mult", left, parseA());
    }

    private Tree parseB() {
        String next = lookahead();
        if (!next.equals(END) && isDigit(next.charAt(0))) {
            matchToken(next);
            return new Tree(Integer.parseInt(next));
        }
        matchToken("(");
        Tree tree = parseS();
        matchToken(")");
        return tree;
    }

    static Tree parse(String text) {
        Parser parser = new Parser(text);
        Tree tree = parser.parseS();
        parser.matchToken(END);
        return tree;
    }

    static int evaluate(Tree tree) {
        switch (tree.label) {
            case "Add": return evaluate(tree.left) + evaluate(tree.right);
            case "Sub": return evaluate(tree.left) - evaluate(tree.right);
            case "Mult": return evaluate(tree.left) * evaluate(tree.right);
            default: return tree.value;
        }
    }

    // The driver, which talks to rdgrade. Leave it as it is.

    public static void main(String[] arguments) throws java.io.IOException {
        var requests = new java.io.BufferedReader(new java.io.InputStreamReader(System.in));
        for (String request; (request = requests.readLine()) != null; ) {
            System.out.println("\n" + reply(request));
        }
    }

    private static String reply(String request) {
        String[] parts = request.split(" ", 2);
        try {
            if (parts[0].equals("tree")) return "@ok " + show(parse(unescape(parts[1])));
            return "@ok " + evaluate(readTree(new StringTokenizer(parts[1], "() ")));
        } catch (ParseError error) {
            return "@error " + error.getMessage();
        } catch (RuntimeException | StackOverflowError error) {
            return "@crash " + error + "\t" + Arrays.toString(Arrays.copyOf(error.getStackTrace(), 9));
        }
    }

    private static String unescape(String text) {
        StringBuilder plain = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            boolean escaped = text.charAt(at) == '\\';
            char next = text.charAt(escaped ? ++at : at);
            plain.append(escaped && next == 'n' ? '\n' : escaped && next == 'r' ? '\r' : next);
        }
        return plain.toString();
    }

    private static String show(Tree tree) {
        if (tree == null) return "null";
        if (tree.label.equals("Num")) return "(Num " + tree.value + ")";
        return "(" + tree.label + " " + show(tree.left) + " " + show(tree.right) + ")";
    }

    private static Tree readTree(StringTokenizer words) {
        String label = words.nextToken();
        if (label.equals("Num")) return new Tree(Integer.parseInt(words.nextToken()));
        return new Tree(label, readTree(words), readTree(words));
    }
}
