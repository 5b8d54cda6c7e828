"""Answers each JSON line of standard input with the Python package vtc. See arithmetic.mjs."""
import json
import sys
from fractions import Fraction

import vtc


def rate_of(name):
    numerator, denominator, drop = name
    return vtc.Framerate(Fraction(numerator, denominator), ntsc=denominator == 1001, dropframe=drop)


def reads_back(time):
    try:
        return vtc.Timecode(time.timecode, rate=time.rate).frames == time.frames
    except ValueError:
        return False


def answer(case):
    rate, other_rate = rate_of(case["rate"]), rate_of(case["otherRate"])
    a, b = vtc.Timecode(case["a"], rate=rate), vtc.Timecode(case["b"], rate=other_rate)
    factor = Fraction(case["factor"])
    result = {
        "parse": lambda: vtc.Timecode(case["label"], rate=rate),
        "add": lambda: a + b,
        "subtract": lambda: a - b,
        "multiply": lambda: a * factor,
        "divide": lambda: a // factor,
        "remainder": lambda: a % factor.numerator,
        "convert": lambda: vtc.Timecode(a.rational, rate=other_rate),
        "rebase": lambda: a.rebase(other_rate),
        "min": lambda: min(a, b),
    }[case["operation"]]()
    forms = [result.frames, result.timecode, result.runtime(), str(int(result.premiere_ticks)), result.feet_and_frames]
    return {"forms": forms, "readsBack": reads_back(result)}


for line in sys.stdin:
    try:
        print(json.dumps(answer(json.loads(line))))
    except ValueError as error:
        print(json.dumps(str(error)))
