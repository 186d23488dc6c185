"""Ranks pairs against their class: what two students share counts by how rare it is."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from grader.classroom.similarity.fingerprints import Prints
from grader.results.class_result import Pair

_FEWEST_PAIRS = 100
_MOST_PARTNERS = 50
_ANSWER_WORTH = 0.1
"""A wrong answer that two alone give closes this share of the gap to 1."""
_MOST_FOR_ANSWERS = 0.3
_SMALL_WORK = 0.25
"""Work is taken to be at least this share of the median, or a few lines would match wholly."""


def rank(
    prints: Mapping[str, Prints], wrong_answers: Mapping[str, Collection[str]], starter: Prints
) -> tuple[list[Pair], list[int]]:
    """The most similar pairs first, and the fingerprints that were left out."""
    ids, size = list(prints), len(prints)
    every = np.concatenate(list(prints.values()))
    order = np.argsort(every, kind="stable")
    owners = np.repeat(np.arange(size, dtype=np.int32), [len(prints[e]) for e in ids])[order]
    known, starts, counts = np.unique(every[order], return_index=True, return_counts=True)
    del every, order
    usual = (counts > max(2, min(size // 2, max(50, size // 10)))) | np.isin(known, starter)
    weights = np.where(usual, 0.0, np.log((size + 1) / np.maximum(counts, 2)))
    own = [np.searchsorted(known, prints[each]) for each in ids]
    totals = np.array([weights[each].sum() for each in own])
    totals = np.maximum(totals, max(1.0, _SMALL_WORK * float(np.median(totals))))
    answers = _rare_answers(ids, wrong_answers)

    def pairs() -> Iterator[Pair]:
        for a, numbers in enumerate(own):
            shared = numbers[(counts[numbers] > 1) & ~usual[numbers]]
            lengths = counts[shared]
            # The owners of each of these fingerprints, one run after another.
            first = np.repeat(starts[shared] - np.cumsum(lengths) + lengths, lengths)
            others = owners[first + np.arange(len(first))]
            weight = np.bincount(others, np.repeat(weights[shared], lengths), size)
            code = np.minimum(1, weight / np.minimum(totals, totals[a]))
            extra = np.zeros(size)
            for sharers in answers[a].values():
                extra[sharers] += _ANSWER_WORTH / (len(sharers) - 1)
            both = (code + (1 - code) * np.minimum(extra, _MOST_FOR_ANSWERS)).round(3)
            both[: a + 1] = 0
            for b in np.argsort(-both, kind="stable")[:_MOST_PARTNERS]:
                if both[b]:
                    same = tuple(sorted(answers[a].keys() & answers[b].keys()))
                    yield Pair(ids[a], ids[b], float(both[b]), round(float(code[b]), 3), same)

    best = heapq.nlargest(max(_FEWEST_PAIRS, size), pairs(), key=lambda each: each.similarity)
    return best, known[usual].tolist()


def _rare_answers(
    ids: list[str], wrong_answers: Mapping[str, Collection[str]]
) -> list[dict[str, list[int]]]:
    """For each student, who gives each of their rare wrong answers."""
    counts = Counter(answer for each in ids for answer in set(wrong_answers[each]))
    sharers: dict[str, list[int]] = defaultdict(list)
    found: list[dict[str, list[int]]] = []
    for number, student in enumerate(ids):
        rare = {e for e in wrong_answers[student] if 2 <= counts[e] <= max(2, len(ids) // 20)}
        for answer in rare:
            sharers[answer].append(number)
        found.append({answer: sharers[answer] for answer in sorted(rare)})
    return found
