"""Scenarios of arguments, results and recursion."""

SOURCE = """
--- return
def f():
    return 7
show(f())
--- arguments
def f(a):
    return a + 1
show(f(2)); show(f(5) * f(1))
--- arguments
def f(a, b):
    return a - b
show(f(7, 2))
--- arguments
def f(a, b, c):
    return a * b - c
show(f(5, 3, 2))
--- arguments
a: new = 2; b: new = 7
def f(a, b):
    return a - b
show(f(b, a))
--- arguments
def f(a, b):
    return a - b
show(f(f(9, 1), f(5, 3)))
--- arguments
def f(a):
    return 3
show(f(1 / 0)); show(f(b))
--- order
a: new = 1 / 0
show(2)
--- order arguments
def g(a):
    show(a)
    return a
def f(a, b):
    return a - b
show(f(g(5), g(2)))
--- order arguments
a: new = 1
def g():
    a = a * 3
    return a
def f(b, c):
    return b - c
show(f(g(), g()))
--- order arguments
def g(a):
    show(a)
    return a
def f(a):
    return a + a
show(f(g(4)))
--- locals
a: new = 1
def f(a):
    return a * 2
show(f(5) + a); show(a)
--- locals
def f(a):
    return a
show(f(5) + a)
--- locals
a: new = 1
def f(b):
    a: new = b + 2
    return a
show(f(5) + a); show(a)
--- locals
a: new = 1
def f(b):
    b = b + 4
    return b
show(f(a) + a)
--- locals
def g(a):
    return a * 2
def f(a):
    return g(a + 1) + a
show(f(3))
--- locals
def f():
    a: new = 3
    return a
show(f()); show(a)
--- return
def f(a):
    return a
    show(9)
show(f(1))
--- return
def f(a):
    if a < 3:
        return 1
    return 2
show(f(1)); show(f(5))
--- return
def f(a):
    with block:
        with block:
            return a
    return 2
show(f(7))
--- return turns
def f(a):
    while a < 6:
        if 2 < a:
            return a
        a = a + 1
    return 9
show(f(1))
--- return
def f(a):
    a: new = a
    return 0
show(f(1))
--- return
def f(a):
    a + 1
show(f(1))
--- return
def f(a):
    b: new = a
show(f(1))
--- return
def g(a):
    return a + 1
def f(a):
    b: new = g(a)
    return b * 2
show(f(3)); show(4)
--- return shadow
a: new = 1
def f(b):
    with block:
        a: new = 5
        return a + b
show(f(2) + a); show(a)
--- return
show(1)
return 2
show(3)
--- recursion
def f(a):
    return 1 if a < 2 else f(a - 1) * a
show(f(4))
--- recursion
def f(a):
    if a < 2:
        return 1
    else:
        return f(a - 1) * a
show(f(4))
--- recursion
def f(a):
    if a < 2:
        return a
    else:
        return f(a - 1) + f(a - 2)
show(f(4))
--- recursion
def f(a):
    if a < 1:
        return 0
    else:
        b: new = a * 2
        c: new = f(a - 1)
        return b + c
show(f(3))
--- recursion
def f(a, b):
    if a < 1:
        return b
    else:
        return f(a - 1, b + a)
show(f(3, 1))
--- recursion
a: new = 3; b: new = 0
def f():
    if 0 < a:
        b = b + a
        a = a - 1
        f()
f()
show(b)
--- recursion
def f(a):
    if a < 1:
        return 7
    else:
        return g(a - 1)
def g(a):
    return f(a) + 1
show(f(2))
--- recursion free
def f(a):
    return a + 1
def f(a):
    return 5 if a < 1 else f(a - 1) * 2
show(f(2))
--- arity
def f(a):
    return a
show(f(1, 2))
--- arity
def f(a, b):
    return a
show(f(1))
--- arity
def f():
    return 3
show(f(1))
--- arity
a: new = 3
show(1); show(a(2))
--- arity
show(f(1))
def f(a):
    return a
"""
