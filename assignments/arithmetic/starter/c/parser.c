/* Arithmetic by recursive descent.
 *
 *   S -> A + S | A - S | A
 *   A -> B * A | B
 *   B -> NUM | ( S )
 */

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Tree {
    enum Label { Num, Add, Sub, Mult } label;
    int value;
    struct Tree *left, *right;
} Tree;

/* The driver gives you these. Nothing needs to be freed. */
Tree *number(int value);
Tree *binary(enum Label label, Tree *left, Tree *right);
_Noreturn void parse_error(const char *message); /* Call this on bad input. */
_Noreturn void not_implemented(const char *name);

/* The tree of the whole text. Write a lexer, and parse_S, parse_A and parse_B, for it. */
Tree *parse(const char *text) {
    not_implemented("parse");
}

int evaluate(const Tree *tree) {
    not_implemented("evaluate");
}

/* The driver, which talks to rdgrade. Leave it as it is. */

static const char *const LABELS[] = {"Num", "Add", "Sub", "Mult"};
static jmp_buf next_request;

Tree *binary(enum Label label, Tree *left, Tree *right) {
    Tree *tree = malloc(sizeof *tree);
    if (!tree) {
        fputs("out of memory\n", stderr);
        exit(1);
    }
    *tree = (Tree){label, 0, left, right};
    return tree;
}

Tree *number(int value) {
    Tree *tree = binary(Num, NULL, NULL);
    tree->value = value;
    return tree;
}

void parse_error(const char *message) {
    printf("\n@error %s\n", message);
    longjmp(next_request, 1);
}

void not_implemented(const char *name) {
    printf("\n@crash %s is not implemented\n", name);
    longjmp(next_request, 1);
}

static void show(const Tree *tree) {
    if (!tree) {
        printf(" null");
    } else if (tree->label == Num) {
        printf(" (Num %d)", tree->value);
    } else {
        printf(" (%s", LABELS[tree->label]);
        show(tree->left);
        show(tree->right);
        putchar(')');
    }
}

static Tree *read_tree(char *text) {
    const char *word = strtok(text, "() ");
    enum Label label = Num;
    while (strcmp(word, LABELS[label]) != 0) label++;
    if (label == Num) return number(atoi(strtok(NULL, "() ")));
    Tree *left = read_tree(NULL);
    return binary(label, left, read_tree(NULL));
}

static char *unescape(char *text) {
    char *to = text;
    for (const char *from = text; *from && *from != '\n'; from++) {
        int escaped = *from == '\\' && *++from;
        *to++ = escaped && *from == 'n' ? '\n' : escaped && *from == 'r' ? '\r' : *from;
    }
    *to = '\0';
    return text;
}

int main(void) {
    static char request[1 << 16];
    setjmp(next_request);
    while (fflush(stdout), fgets(request, sizeof request, stdin)) {
        if (strncmp(request, "tree ", 5) == 0) {
            Tree *tree = parse(unescape(request + 5));
            printf("\n@ok");
            show(tree);
            putchar('\n');
        } else if (strncmp(request, "value ", 6) == 0) {
            printf("\n@ok %d\n", evaluate(read_tree(request + 6)));
        }
    }
    return 0;
}
