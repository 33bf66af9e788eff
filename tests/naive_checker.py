"""A second checker of certificates, written from docs/certificates.md with no care for speed."""

import functools
import gzip
import json

FILTER, CUT, SPLIT, DONE, PARTS, SWEEP = range(1, 7)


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
        self.arcs = [sorted((i - 1, j - 1) for i, j in own) for own in instance.arcs]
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
        regions = {0: whole}
        while code := self.take("code", SWEEP + 1):
            start, name = len(self.roles) - 1, self.take("region")
            need(name in regions)
            region = regions.pop(name)
            if code == FILTER:
                regions[name] = self.filter(region, claim)
            elif code in (CUT, SPLIT):
                r, c = self.take("corner", len(self.first)), self.take("corner", len(self.second))
                if code == CUT:
                    regions[name] = {(i, j) for i, j in region if i >= r or j < c}
                    copy = {(i, j) for i, j in region if i < r or j >= c}
                else:
                    regions[name] = region - {(r, c)}
                    copy = {own for own in region if own == (r, c) or self.allows(own, (r, c))}
                need((new := self.take("region")) not in regions)
                regions[new] = copy
            elif code == DONE:
                counted = region if self.with_arcs else {self.first[i] for i, _ in region}
                need(len(counted) <= claim)
            elif code == SWEEP:
                need(not self.with_arcs and self.longest(sorted(region)) <= claim)
            else:
                claims, covered = 0, set()
                for _ in range(self.take("count")):
                    own, rows = self.take("claim"), self.take_list("row", len(self.first))
                    self.prove(part := {(i, j) for i, j in region if i in rows}, own)
                    claims, covered = claims + own, covered | part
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
            beside = tuple(own for own in rest[1:] if self.allows(rest[0], own))
            return max(among(rest[1:]), 1 + among(beside))

        return among(tuple(matches))

    def filter(self, region, claim):
        a_count, b_count = map(len, self.arcs)
        priced = a_count + b_count if self.with_arcs else len(self.letters)
        need((unit := self.take("unit", 65_537)) > 0)
        names = self.take_list("name", priced + self.with_arcs * a_count * b_count)
        values = {name: self.take("price", 2 * unit + 1) for name in names}
        price = [values.get(name, 0) for name in range(priced)]
        weight = dict.fromkeys(region, unit)
        for i, j in region:
            if not self.with_arcs:
                weight[i, j] -= price[self.letters.index(self.first[i])]
                continue
            weight[i, j] -= sum(price[a] for a, arc in enumerate(self.arcs[0]) if i in arc)
            weight[i, j] -= sum(
                price[a_count + b] for b, arc in enumerate(self.arcs[1]) if j in arc
            )
        for a, (i, k) in enumerate(self.arcs[0] if self.with_arcs else ()):
            for b, (j, m) in enumerate(self.arcs[1]):
                if (i, j) in region and (k, m) in region:
                    refund = price[a] + price[a_count + b]
                    left = min(refund, values.get(priced + a * b_count + b, 0))
                    weight[i, j] += left
                    weight[k, m] += refund - left
        weight = {match: max(own, 0) for match, own in weight.items()}
        ending = heaviest_ending(weight)
        starting = heaviest_ending({(-i, -j): own for (i, j), own in weight.items()})
        least = (claim + 1) * unit - sum(price)
        return {
            (i, j) for i, j in region if ending[i, j] + starting[-i, -j] - weight[i, j] >= least
        }


def heaviest_ending(weight):
    ending = {}
    for i, j in sorted(weight):
        before = (own for (k, m), own in ending.items() if k < i and m < j)
        ending[i, j] = weight[i, j] + max(before, default=0)
    return ending
