"""Scenarios of functions that use names from outside, or are passed as values."""

SOURCE = """
--- free
a: new = 4
def f(b):
    return a + b
show(f(1))
--- free
a: new = 1
def f(b):
    return a + b
def g(a):
    return f(2)
show(g(5))
--- free
a: new = 1
def f(b):
    return a + b
with block:
    a: new = 5
    show(f(2))
--- free
a: new = 1
def f():
    return a
def g():
    a: new = 5
    return f()
show(g())
--- free
def f(b):
    return a + b
def g(a):
    return f(2)
show(g(5))
--- free
a: new = 1
def f(b):
    return a + b
a = 5
show(f(2))
--- free
a: new = 1
def f(b):
    return a + b
a: new = 5
show(f(2))
--- free
def f(b):
    return a + b
a: new = 5
show(f(2))
--- free
a: new = 1
def f():
    a = a + 2
    return a
b: new = f()
show(f() + a); show(a)
--- free
a: new = 1
with block:
    def f():
        return a
    b: new = f()
    a: new = 5
    show(f() + b)
--- free
def f(a):
    def g(b):
        return a - b
    return g(2)
show(f(7))
--- shadow
with block:
    def f(a):
        return a
show(f(1))
--- escape
def f(a):
    def g(b):
        return a - b
    return g
show(f(7)(2))
--- escape
def f(a):
    return lambda b: a - b
g: new = f(7); h: new = f(4)
show(g(1) * h(2))
--- escape
def f(a):
    def g(b):
        return a - b
    return g
b: new = f(7); c: new = f(4); a: new = 9
show(b(1) * c(2))
--- escape
def f():
    a: new = 0
    def g():
        a = a + 1
        return a
    return g
b: new = f(); c: new = f(); a: new = b()
show(b() * 5 + c())
--- escape
def f(g, a):
    return g(g(a))
def h(a):
    return a * 2
show(f(h, 3))
--- escape free
a: new = 1
def f(g, a):
    return g(2)
def h(b):
    return a + b
show(f(h, 5))
--- escape
def f(a):
    return a + 1
g: new = f
show(g(2))
--- escape
def f(a):
    show(a)
f
show(2)
--- escape
show((lambda a: a + 1)(2))
--- escape
show((lambda a: lambda b: lambda c: a * b - c)(5)(3)(2))
--- escape
show((lambda a: lambda a: a)(5)(3))
--- escape
f: new = ((lambda b: a - b) for a in 7)
show(f(2))
--- escape
def g(a):
    return a
f: new = g
with block:
    a: new = 7
    def h(b):
        return a - b
    f = h
show(f(2))
--- escape turns
def g():
    return 9
a: new = 0; f: new = g
while a < 3:
    b: new = a
    def h():
        return b
    if a < 1:
        f = h
    a = a + 1
show(f())
"""
