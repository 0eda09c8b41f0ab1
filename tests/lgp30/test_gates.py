"""The core's word times against a bit-serial model of the control equations.

The equations are the LGP-21's, as read by a model from the schematics of the replica Elemecca/lgp21-mini. The LGP-30's
own were not found. The timing tracks, K and the counter are supplied here, so the interlace is not tested; and the
terms by which the LGP-21 does not wait for the sectors of Z, P and I are a switch.
"""

import random

import pytest

from simulators.lgp30.machine import Lgp30

pytestmark = pytest.mark.machine

LETTERS = "zbyridnmpeuthcas"
SECTOR_AT = {9 * sector % 64: sector for sector in range(64)}
PHASES = {(0, 0, 0): 1, (0, 1, 0): 2, (1, 0, 0): 3, (1, 1, 0): 4}


class Gates:
    """One instruction, from the start of phase 1. A word passes low bit first, so that its sign comes at T."""

    def __init__(self, drum, counter, accumulator, transfer_control, no_wait=False):
        self.drum, self.c, self.a, self.r = dict(drum), counter, accumulator, 0
        self.transfer_control, self.no_wait = transfer_control, no_wait
        self.f = self.g = self.h = self.p1 = 0
        self.q = [0, 0, 0, 0]
        self.operand = 0  # the track and sector that the heads were set to

    def run(self, now):
        """Begin phase 1 in the word time `now`, and give the word time in which it next begins."""
        left_phase_1 = False
        while True:
            self.word_time(now)
            now += 1
            in_phase_1 = not (self.f or self.g or self.h)
            if left_phase_1 and in_phase_1:
                return now
            left_phase_1 = not in_phase_1

    def word_time(self, now):
        f, g, h = self.f, self.g, self.h
        q1, q2, q3, q4 = self.q
        phase = PHASES.get((f, g, h))
        # While H is set, the counter is taken to hold the operand's sector, so that the loop lasts a revolution.
        sought = self.r >> 2 if phase == 3 else self.operand if h else self.c
        address = (self.c if phase == 2 else self.operand) & ~63 | SECTOR_AT[now % 64]
        v = self.drum.get(address, 0)
        source = (self.c + 1) << 2 if q4 else self.a
        takes_v = phase == 2 or (phase == 4 and not q1 and q2 and (q3 or q4))
        k, r, written = 1, 0, 0
        for bit in range(32):
            if 2 <= bit < 8 and (SECTOR_AT[(now + 1) % 64] ^ sought) >> (bit - 2) & 1:
                k = 0
            r |= (v if takes_v else self.r) & 1 << bit
            if f and g and not h and q1 and q2 and not q3:
                written |= self.a & 1 << bit & ~1
            elif f and g and not q1 and not q2 and q3 and 2 <= bit < 14:
                written |= source & 1 << bit
            else:
                written |= v & 1 << bit
        self.r = r
        if written != v:
            self.drum[address] = written
        self.toggle(k)
        if phase == 2:
            self.q = [r >> bit & 1 for bit in (19, 18, 17, 16)]
            self.operand, self.c = r >> 2 & 4095, (self.c + 1) & 4095
        elif phase == 3 and q1 and not q2 and q3 and (self.a >> 31 or (r >> 31 and self.transfer_control)):
            self.q[3] = 0  # T becomes U
        elif phase == 4 and self.q == [1, 0, 1, 0]:
            self.c = self.operand

    def toggle(self, k):
        """Set and clear the toggles at T."""
        f, g, h, p1 = self.f, self.g, self.h, self.p1
        q1, q2, q3, q4 = self.q
        no_wait = f and not g and not q3 and not q4 and (not q2 or not q1)
        set_f = not f and ((g and not h) or (not g and h and p1))
        clear_f = f and ((g and not h) or (g and not p1) or (h and k and not q4))
        # The first term has a factor Q2, taken as true here: the terms that set Q2 in phase 1 were not traced.
        set_g = (
            (not g and not h and k)
            or (not g and h and k and q4)
            or (f and not g and q1 and not q2 and q3)
            or (self.no_wait and no_wait)
        )
        clear_g = g and (not h or not f or (q3 and not p1))
        set_h = f and g and not h and not q1 and q2 and (q3 or q4)
        clear_h = h and ((not f and g) or (k and not q4) or (g and q3 and not p1))
        self.f = int(not clear_f if f else set_f)
        self.g = int(not clear_g if g else set_g)
        self.h = int(not clear_h if h else set_h)
        self.p1 = int(not (h or g) if p1 else h)


def compared(letter, draw, no_wait=False):
    """The time, counter, R and drum after a random instruction: by the core, and by the gates."""
    here, operand = draw.sample(range(4096), 2)
    drum = {here: draw.getrandbits(32) & 0xFFF0C000 | LETTERS.index(letter) << 16 | operand << 2}
    drum[operand] = draw.getrandbits(31) << 1
    accumulator, now, transfer_control = draw.getrandbits(32), draw.randrange(1000), draw.random() < 0.5
    machine = Lgp30()
    cpu = machine.cpu
    for address, word in drum.items():
        cpu.drum[address] = word
    cpu.counter, cpu.accumulator, cpu.now, cpu.transfer_control = here, accumulator, now, transfer_control
    machine.set_switch("connect", "off")
    machine.run(1)
    gates = Gates(drum, here, accumulator, transfer_control, no_wait)
    by_gates = gates.run(now)
    return (
        (cpu.now, cpu.counter, cpu.r, {address: cpu.drum[address] for address in drum}),
        (by_gates, gates.c, gates.r, gates.drum),
    )


@pytest.mark.parametrize("letter", LETTERS)
def test_an_order_takes_the_word_times_that_the_gates_give_it(letter):
    draw = random.Random(letter)
    for _ in range(100):
        core, gates = compared(letter, draw)
        assert core == gates


@pytest.mark.parametrize("letter", "zpi")
def test_the_lgp_21_differs_in_not_waiting_for_a_sector_that_it_does_not_use(letter):
    draw = random.Random(letter)
    times = [[side[0] for side in compared(letter, draw, no_wait=True)] for _ in range(20)]
    assert all(core >= gates for core, gates in times)
    assert sum(core > gates for core, gates in times) >= 17
