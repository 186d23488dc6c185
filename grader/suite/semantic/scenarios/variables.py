"""Scenarios of assignment and scope."""

SOURCE = """
--- reading
a: new = 7
show(a)
--- reading
a: new = 7; b: new = 2
show(a); show(b); show(a - b)
--- reading
a: new = 1
a = 2
show(a)
--- reading
a: new = 3; b: new = a + 1
a = a * b
b = a - b
show(a); show(b)
--- reading
a: new = 1; b: new = a
a = 5
show(b); show(a)
--- reading
a: new = 0
show(a)
--- reading
a: new = 5
a = 0
show(a)
--- reading
a: new = 0
a = 4
show(a)
--- order
show(3); show(1); show(2); show(1)
--- again
a: new = 1; a: new = 2
show(a)
--- again
a: new = 3; a: new = a + 1
show(a)
--- unknown
show(1); show(a); show(2)
--- unknown
a = 1
show(a)
--- unknown
a: new = 1
b = 2
show(a)
--- unknown
a: new = a + 1
show(1)
--- unknown
a: new = b
show(1)
--- shadow
a: new = 1
with block:
    a: new = 2
    show(a)
show(a)
--- shadow
with block:
    a: new = 2
show(a)
--- shadow
a: new = 1
with block:
    a: new = 2
    with block:
        a: new = 3
        show(a)
    show(a)
show(a)
--- shadow
a: new = 4
with block:
    a: new = a + 1
    show(a)
show(a)
--- shadow
a: new = 1
with block:
    a: new = 0
    show(a)
--- shadow outer
a: new = 1
with block:
    a: new = 2
    with block:
        a = 3
    show(a)
show(a)
--- shadow
a: new = 1
show((a * 3 for a in 2) + a)
--- shadow
a: new = 5
show(a - (a for a in 2))
--- shadow
show((a for a in 2) + a)
--- shadow
a: new = 1; b: new = (a + 5 for a in 2)
show(a + b)
--- outer
a: new = 7
with block:
    b: new = 2
    show(a - b)
--- outer
a: new = 1
with block:
    a = 2
show(a)
--- outer
a: new = 1
with block:
    b: new = 2
    with block:
        c: new = 4
        with block:
            a = a + b + c
            show(a)
show(a)
--- outer
a: new = 7; b: new = 2; c: new = 3
show(a * b - c)
--- outer
a: new = 1
with block:
    a = 2
    a: new = 3
    a = 4
show(a)
"""
