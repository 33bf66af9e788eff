"""A second checker of certificates, written from docs/certificate-format.md, and slow."""

import functools
import gzip
import itertools
import json
from collections import defaultdict

FILTER, CUT, SPLIT, DONE, PARTS, FRONTIER_DP, NESTED_ARCS, NESTED_FILTER = range(1, 9)


class RefusedError(Exception):
    pass


def need(holds):
    if not holds:
        raise RefusedError


def unpack(content):
    """The heading, and the numbers of the proof."""
    line, _, rest = gzip.decompress(content).partition(b"\n")
    numbers, digits = [], []
    for byte in rest:
        digits.append(byte & 127)
        if byte < 128:
            numbers.append(sum(digit << 7 * place for place, digit in enumerate(digits)))
            digits = []
    need(not digits)
    return json.loads(line), numbers


def pack(heading, numbers):
    content = bytearray(json.dumps(heading).encode() + b"\n")
    for number in numbers:
        while number >= 128:
            content.append(number & 127 | 128)
            number >>= 7
        content.append(number)
    return gzip.compress(content, 1)


class NaiveChecker:
    def __init__(self, instance):
        self.first, self.second = instance.sequences
        self.with_arcs = instance.problem == "lapcs"
        self.arcs = [sorted((i - 1, j - 1) for i, j in pairs) for pairs in instance.arcs]
        self.letters = list(dict.fromkeys([*self.first, *self.second]))

    def verify(self, claim, numbers):
        """Notes in `roles` what each number was, and in `steps` each step's code and extent."""
        self.numbers, self.roles, self.steps = numbers, [], []
        matches = {
            (i, j)
            for i, letter in enumerate(self.first)
            for j, other in enumerate(self.second)
            if letter == other
        }
        self.prove(matches, claim)
        need(len(self.roles) == len(numbers))

    def take(self, role, limit=2**56):
        need(len(self.roles) < len(self.numbers) and self.numbers[len(self.roles)] < limit)
        self.roles.append(role)
        return self.numbers[len(self.roles) - 1]

    def take_list(self, role, limit):
        members = [-1]
        for _ in range(self.take("count")):
            members.append(members[-1] + 1 + self.take(role))
        need(members[-1] < limit)
        return members[1:]

    def prove(self, whole, claim):
        regions, nested_of = {0: whole}, {0: None}
        while code := self.take("code", NESTED_FILTER + 1):
            start, name = len(self.roles) - 1, self.take("region")
            need(name in regions)
            region = regions.pop(name)
            if code == FILTER:
                regions[name] = self.filter(region, claim)
            elif code == NESTED_ARCS:
                regions[name], nested_of[name] = region, self.take_nested_arcs(region)
            elif code == NESTED_FILTER:
                need(nested_of[name])
                regions[name], nested_of[name] = nested_of[name].filter(
                    *self.weigh(region, claim, nested_of[name])
                )
            elif code in (CUT, SPLIT):
                r, c = self.take("corner", len(self.first)), self.take("corner", len(self.second))
                if code == CUT:
                    regions[name] = {(i, j) for i, j in region if i >= r or j < c}
                    copy = {(i, j) for i, j in region if i < r or j >= c}
                else:
                    regions[name] = region - {(r, c)}
                    copy = {
                        other for other in region if other == (r, c) or self.allows(other, (r, c))
                    }
                need((new := self.take("region")) not in regions)
                regions[new], nested_of[new] = copy, nested_of[name]
            elif code == DONE:
                counted = region if self.with_arcs else {self.first[i] for i, _ in region}
                need(len(counted) <= claim)
            elif code == FRONTIER_DP:
                need(not self.with_arcs and self.longest(sorted(region)) <= claim)
            else:
                claims, covered = 0, set()
                for _ in range(self.take("count")):
                    part_claim, rows = self.take("claim"), self.take_list("row", len(self.first))
                    self.prove(part := {(i, j) for i, j in region if i in rows}, part_claim)
                    claims, covered = claims + part_claim, covered | part
                need(claims <= claim and covered == region)
            self.steps.append((code, start, len(self.roles)))
        need(not regions)

    def allows(self, one, other):
        (i, j), (k, m) = sorted([one, other])
        if not (i < k and j < m):
            return False
        if self.with_arcs:
            return ((i, k) in self.arcs[0]) == ((j, m) in self.arcs[1])
        return self.first[i] != self.first[k]

    def longest(self, matches):
        @functools.cache
        def among(rest):
            if not rest:
                return 0
            beside = tuple(other for other in rest[1:] if self.allows(rest[0], other))
            return max(among(rest[1:]), 1 + among(beside))

        return among(tuple(matches))

    def take_nested_arcs(self, region):
        need(self.with_arcs)
        side = self.take("side", 2)
        named = [(arc_side, arc) for arc_side in (0, 1) for arc in self.arcs[arc_side]]
        exact = [named[name] for name in self.take_list("arc", len(named))]
        need(all(arc_side == side for arc_side, _ in exact))
        rows, columns = map(len, (self.first, self.second)[:: -1 if side else 1])
        need(self.take("count") == rows + 1)
        least, most = (
            list(itertools.accumulate(self.take("border") for _ in range(rows + 1))) for _ in "lm"
        )
        need(least[0] == 0 and most[rows] == columns)
        need(all(least[row + 1] <= most[row] for row in range(rows)))
        nested = NestedArcs(side, [arc for _, arc in exact], (0, rows, 0, columns))
        for (i, j), past in itertools.product(map(nested.turned, region), (0, 1)):
            need(least[i + past] <= j + past <= most[i + past])
        nested.live = {
            (first, last, start, end)
            for first, last in nested.intervals(0, rows)
            for start in range(least[first], most[first] + 1)
            for end in range(max(start, least[last]), most[last] + 1)
        }
        return nested

    def filter(self, region, claim):
        weight, _, least = self.weigh(region, claim)
        ending = heaviest_ending(weight)
        starting = heaviest_ending({(-i, -j): value for (i, j), value in weight.items()})
        return {
            (i, j) for i, j in region if ending[i, j] + starting[-i, -j] - weight[i, j] >= least
        }

    def weigh(self, region, claim, nested=None):
        """The weights of the matches, the refunds of exact pairings, and the weight to reach."""
        a_count, b_count = map(len, self.arcs)
        relaxed = a_count + b_count if self.with_arcs else len(self.letters)
        need((unit := self.take("unit", 65_537)) > 0)
        names = self.take_list("name", relaxed + self.with_arcs * a_count * b_count)
        values = {name: self.take("multiplier", 2 * unit + 1) for name in names}
        multiplier = [values.get(name, 0) for name in range(relaxed)]
        weight, exact_pairings = dict.fromkeys(region, unit), {}
        for i, j in region:
            if not self.with_arcs:
                weight[i, j] -= multiplier[self.letters.index(self.first[i])]
                continue
            weight[i, j] -= sum(multiplier[a] for a, arc in enumerate(self.arcs[0]) if i in arc)
            weight[i, j] -= sum(
                multiplier[a_count + b] for b, arc in enumerate(self.arcs[1]) if j in arc
            )
        for a, (i, k) in enumerate(self.arcs[0] if self.with_arcs else ()):
            for b, (j, m) in enumerate(self.arcs[1]):
                if (i, j) in region and (k, m) in region:
                    refund = multiplier[a] + multiplier[a_count + b]
                    if nested and ((i, k), (j, m))[nested.side] in nested.arcs:
                        exact_pairings[(i, j), (k, m)] = refund
                        continue
                    left = min(refund, values.get(relaxed + a * b_count + b, 0))
                    weight[i, j] += left
                    weight[k, m] += refund - left
        weight = {match: max(value, 0) for match, value in weight.items()}
        return weight, exact_pairings, (claim + 1) * unit - sum(multiplier)


class NestedArcs:
    """A span is an interval's first and last border, and then its start and end."""

    def __init__(self, side, arcs, whole, live=None):
        self.side, self.arcs, self.whole, self.live = side, arcs, whole, live
        self.partner = dict(arcs) | {right: left for left, right in arcs}
        need(len(self.partner) == 2 * len(arcs))
        need(not any(i < j < k < m for i, k in arcs for j, m in arcs))

    def turned(self, match):
        return match[::-1] if self.side else match

    def parts(self, first, last):
        if first == last:
            return []
        if last - 1 not in self.partner:
            return [(first, last - 1)]
        if first not in self.partner:
            return [(first + 1, last)]
        if (middle := self.partner[last - 1]) == first:
            return [(first + 1, last - 1)]
        return [(first, middle), (middle, last)]

    def intervals(self, first, last):
        for part in self.parts(first, last):
            yield from self.intervals(*part)
        yield first, last

    def rules(self, span, weight, exact_pairings):
        """Each as its smaller spans, the matches that it takes, and their weight."""
        first, last, start, end = span
        parts = self.parts(first, last)
        if not parts:
            yield [], [], 0
        elif len(parts) == 2:
            for at in range(start, end + 1):
                yield [(*parts[0], start, at), (*parts[1], at, end)], [], 0
        else:
            inner, near, far = (
                parts[0],
                self.turned((first, start)),
                self.turned((last - 1, end - 1)),
            )
            yield [(*inner, start, end)], [], 0
            if inner[0] > first:
                yield [(first, last, start + 1, end)], [], 0
                yield [(*inner, start + 1, end)], [near], weight.get(near, 0)
            if inner[1] < last:
                yield [(first, last, start, end - 1)], [], 0
                yield [(*inner, start, end - 1)], [far], weight.get(far, 0)
            if (near, far) in exact_pairings:
                worth = weight[near] + weight[far] + exact_pairings[near, far]
                yield [(*inner, start + 1, end - 1)], [near, far], worth

    def filter(self, weight, exact_pairings, least):
        need(least < 65_535)
        if least <= 0 or not weight:
            return set(weight), self
        rules, inside = {}, {}
        for span in sorted(self.live, key=lambda key: (key[1] - key[0], key[3] - key[2])):
            if usable := [
                (spans, matches, worth + sum(inside[inner] for inner in spans))
                for spans, matches, worth in self.rules(span, weight, exact_pairings)
                if all(inner in inside for inner in spans)
            ]:
                rules[span], inside[span] = usable, max(total for _, _, total in usable)
        around, kept, starts = {self.whole: 0}, set(), defaultdict(list)
        for span in reversed(rules):
            if span not in around or around[span] + inside[span] < least:
                continue
            starts[span[0], span[1], span[3] - span[2]].append(span[2])
            for spans, matches, total in rules[span]:
                if around[span] + total >= least:
                    kept.update(matches)
                for inner in spans:
                    around[inner] = max(around.get(inner, 0), around[span] + total - inside[inner])
        live = {
            (first, last, start, start + width)
            for (first, last, width), found in starts.items()
            for start in range(min(found), max(found) + 1)
        }
        return kept & set(weight), NestedArcs(self.side, self.arcs, self.whole, live)


def heaviest_ending(weight):
    ending = {}
    for i, j in sorted(weight):
        before = (value for (k, m), value in ending.items() if k < i and m < j)
        ending[i, j] = weight[i, j] + max(before, default=0)
    return ending
