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
    /** The tree of the whole text. Write a lexer, and parseS, parseA and parseB, for it. */
    static Tree parse(String text) {
        throw new UnsupportedOperationException("parse is not implemented");
    }

    static int evaluate(Tree tree) {
        throw new UnsupportedOperationException("evaluate is not implemented");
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
