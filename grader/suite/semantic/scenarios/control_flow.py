"""Scenarios of branches and loops."""

SOURCE = """
--- branch
if True:
    show(1)
else:
    show(2)
--- branch
if False:
    show(1)
else:
    show(2)
--- branch
a: new = 1
if a < 2:
    a = 5
if a < 2:
    a = 6
show(a)
--- branch
a: new = 1
if a < 2:
    a = 5
else:
    a = a + 1
if a < 2:
    a = 9
else:
    a = a + 2
show(a)
--- branch
if False:
    show(1)
show(2)
--- branch
if True:
    show(1); show(2)
show(3)
--- branch
a: new = 5
if a < 3:
    a = 1
else:
    if a < 7:
        a = 2
    else:
        a = 3
show(a)
--- branch
show(1 if True else 2); show(1 if False else 2)
--- branch
show(4 if True else 1 / 0); show(1 / 0 if False else 5)
--- branch
show(4 if True else a); show(a if False else 5)
--- shadow branch
a: new = 1
if True:
    a: new = 2
show(a)
--- shadow branch
a: new = 1
if False:
    a = 3
else:
    a: new = 2
show(a)
--- turns
a: new = 0
while a < 3:
    a = a + 1
show(a)
--- turns
a: new = 0
while a < 3:
    show(a)
    a = a + 1
--- turns
a: new = 5
while a < 3:
    a = a + 1
show(a)
--- turns
a: new = 1; b: new = 1
while a < 5:
    b = b * a
    a = a + 1
show(b)
--- turns
a: new = 0
while a < 4 * 4:
    a = a + 1
show(a)
--- turns
a: new = 0; b: new = 6
while a < b:
    a = a + 1
    b = b - 1
show(a)
--- turns
a: new = 0; b: new = 0; c: new = 0
while a < 2:
    b = 0
    while b < 3:
        b = b + 1
        c = c + 1
    a = a + 1
show(c)
--- turns
a: new = 3; b: new = 0
while a:
    a = a - 1
    b = b + 2
show(b)
--- turns branch
a: new = 0; b: new = 0
while a < 4:
    if a < 2:
        b = b + 1
    else:
        b = b + 5
    a = a + 1
show(b)
--- shadow turns
a: new = 0; b: new = 9
while a < 2:
    b: new = a
    a = a + 1
show(b)
--- shadow turns
a: new = 0; b: new = 5; c: new = 0
while a < 2:
    c = c + b
    b: new = 1
    a = a + 1
show(c)
"""
