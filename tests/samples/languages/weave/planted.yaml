# Model-labelled, from the definitions in docs/mistakes.md.
- mistake: load-error
  old: |-
    from collections import deque
  new: |-
    from collections import dequeue
- mistake: left-recursion
  old: |2
        value = atom(queue)
  new: |2
        value = suffix(queue)
- mistake: infinite-loop
  old: |-
    op = queue.popleft()
  new: |-
    op = peek(queue)
- mistake: associativity
  old: |-
    value.replace(sequence(queue), "", 1)
  new: |-
    value.replace(cut(queue), "", 1)
- mistake: associativity
  old: |2
        if peek(queue) == "->":
            queue.popleft()
            return outer + wrap(queue) + outer
  new: |2
        while peek(queue) == "->":
            queue.popleft()
            outer = outer + cut(queue) + outer
- mistake: precedence
  old: |-
    return unary(queue)[::-1]
  new: |-
    return sequence(queue)[::-1]
- mistake: precedence
  old: |-
    value += unary(queue)
  new: |-
    value += wrap(queue)
- mistake: trailing-input
  old: |2
        result = wrap(queue)
        if queue:
            raise WeaveError(f"extra input at {queue[0]}")
        return result
  new: |2
        return wrap(queue)
- mistake: unchecked-token
  old: |-
    require(queue, "[")
  new: |-
    queue.popleft()
- mistake: unchecked-token
  old: |2
            require(queue, ")")
  new: |2
            if peek(queue) == ")":
                queue.popleft()
- mistake: illegal-character
  old: |2
        queue = deque()
        text = text.lstrip(" \t\n")
        while text:
            found = TOKEN.match(text)
            if found is None:
                raise WeaveError(f"cannot read {text[0]!r}")
            queue.append(found.group())
            text = text[found.end() :].lstrip(" \t\n")
        return queue
  new: |2
        return deque(TOKEN.findall(text))
- mistake: token-boundary
  old: |-
    ->|!!|[-!~@,()\[\]0-9]
  new: |-
    ->|[-!~@,()\[\]0-9]|!!
- mistake: token-boundary
  old: |-
    '[a-z]*'|max
  new: |-
    '.*'|max
- mistake: crash-at-end
  old: |-
    elif peek(queue).isdigit():
  new: |-
    elif queue[0].isdigit():
- mistake: chain-stops-early
  old: |-
    while peek(queue) == ",":
  new: |-
    if peek(queue) == ",":
- mistake: chain-stops-early
  old: |-
    return unary(queue)[::-1]
  new: |-
    return suffix(queue)[::-1]
- mistake: missing-production
  old: |2
        if token == "(":
            queue.popleft()
            value = wrap(queue)
            require(queue, ")")
            return value
        if token == "max":
  new: |2
        if token == "max":
- mistake: error-swallowed
  old: |2
        result = wrap(queue)
  new: |2
        try:
            result = wrap(queue)
        except WeaveError as error:
            print("Error:", error)
            return None
- mistake: state-leak
  old: |
    def lex(text):
        queue = deque()
  new: |
    def lex(text, queue=deque()):
- mistake: wrong-value
  old: |-
    , "", 1)
  new: |-
    , "")
- mistake: wrong-value
  old: |-
    return max(choices)
  new: |-
    return max(choices, key=len)
