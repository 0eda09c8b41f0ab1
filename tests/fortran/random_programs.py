"""Random programs that mean the same in FORTRAN IV and to gfortran.

Every DO makes at least one pass, functions change nothing, no divisor is 0 or -1, and subscripts stay in range.
0**0 is avoided: it is error 241 and 0 in IBM's library, and 1 in gfortran's.
Real and complex values are small whole numbers, which both kinds of floating point hold exactly.

    python -m tests.fortran.random_programs 500     compares that many
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

import anovarium
from tests.fortran.compiler_rig import cards

INTEGERS, HALFWORDS, LOGICALS = ["I1", "I2", "I3", "I4", "IC"], ["H1", "H2"], ["P", "Q", "R"]
RELATIONS = [".LT.", ".LE.", ".EQ.", ".NE.", ".GT.", ".GE."]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.last_label = 9
        self.indices = []  # of the open DO loops
        # Some arrays, and some programs, are too large for one base register.
        self.arrays = {"KA": (self.pick([7, 3000]),), "KB": (4, self.pick([5, 400])), "KC": (2, 3, 4), "HA": (9,)}

    def label(self):
        self.last_label += 1
        return self.last_label

    def variable(self):
        return self.pick(INTEGERS + self.indices)

    def between_1_and(self, limit, depth):
        if self.random.random() < 0.3:
            return str(self.random.randint(1, limit))
        return f"IABS(MOD({self.integer(depth)},{limit}))+1"

    def element(self, depth, names=("KA", "KB", "KC")):
        name = self.pick(names)
        return f"{name}({','.join(self.between_1_and(extent, depth) for extent in self.arrays[name])})"

    def integer(self, depth):
        if depth <= 0:
            return self.variable()

        def inner():
            return self.integer(depth - self.pick([1, 1, 2]))

        def operand():
            return self.pick([inner, inner, lambda: str(self.pick([0, 1, 2, 3, 8, 100, 4095, 4096, 40000]))])()

        def divisor():
            return f"({self.pick('+-')}(MOD({inner()},7)+9))"

        def power():
            base, exponent = inner(), self.random.randint(0, 7)
            return f"({base}**{exponent})" if exponent else f"((2*{base}+1)**0)"

        forms = [
            lambda: f"({inner()}{self.pick('+-*')}{operand()})",
            lambda: f"({operand()}{self.pick('+-*')}{inner()}{self.pick('+-*')}{operand()})",
            lambda: f"({inner()}{self.pick('+-*')}{self.pick([*HALFWORDS, self.element(depth - 2, ['HA'])])})",
            lambda: f"({inner()}/{divisor()})",
            lambda: f"MOD({inner()},{divisor()})",
            lambda: f"(-{inner()})",
            power,
            lambda: f"{self.pick(['MAX0', 'MIN0'])}({inner()},{operand()},{operand()})",
            lambda: f"{self.pick(['ISIGN', 'IDIM'])}({inner()}/4,{inner()}/4)",
            lambda: f"{self.pick(['MIX', 'NEST', 'KFUN'])}({inner()},{operand()})",
            lambda: f"KPICK({self.logical(depth - 1)}.AND..TRUE.,{inner()},{operand()})",
            lambda: self.element(depth - 1),
            lambda: f"IFIX({self.real(min(depth, 3))})",
            lambda: f"IDINT({self.real(min(depth, 2))}*DBLE({self.real(1)})-{self.small()})",
        ]
        return self.pick(forms)()

    def small(self):
        return f"MOD({self.integer(self.pick([0, 0, 1]))},4)"

    def real(self, depth):
        if depth <= 0:
            return self.pick([f"FLOAT({self.small()})", f"({self.small()}+1.)"])
        left, right = self.real(depth - 1), self.real(depth - 1)
        other = f"((1.,2.)-{self.small()})"
        return self.pick(
            [
                f"({left}{self.pick('+-*')}{right})",
                f"({self.small()}-{right})",
                f"{self.pick(['AMAX1', 'AMIN1', 'DIM'])}({left},{right})",
                f"SIGN({left},{right}+.5)",
                f"AMOD({left},ABS({right})+2.)",
                f"AINT({left}/4)",
                f"SNGL(1D0*{left}-{right})",
                f"{self.pick(['REAL', 'AIMAG'])}(CONJG(CMPLX({left},{right})){self.pick('+-*')}{other})",
            ]
        )

    def logical(self, depth):
        if depth <= 0:
            return self.pick([*LOGICALS, *LOGICALS, ".TRUE.", ".FALSE."])
        forms = [
            lambda: f"{self.integer(depth - 1)}{self.pick(RELATIONS)}{self.pick([self.integer(depth - 1), '0'])}",
            lambda: f"{self.real(1)}{self.pick(RELATIONS)}{self.small()}",
            lambda: f"{self.logical(depth - 1)}{self.pick(['.AND.', '.OR.'])}{self.logical(depth - 1)}",
            lambda: f".NOT.({self.logical(depth - 1)})",
            lambda: f"({self.logical(depth - 1)})",
        ]
        return self.pick(forms)()

    def simple(self):
        depth = self.random.randint(1, 4)
        forms = [
            lambda: f"{self.pick(INTEGERS + HALFWORDS)}={self.integer(depth)}+{self.variable()}+17",
            lambda: f"{self.element(2, list(self.arrays))}={self.integer(depth)}",
            lambda: f"{self.pick(LOGICALS)}={self.logical(depth)}",
            lambda: f"CALL STIR(KB,4,{self.arrays['KB'][1]},({self.integer(depth)}),{self.pick(INTEGERS[:4])})",
            lambda: f"WRITE(6,1) {self.variable()},{self.integer(depth)},{self.element(1)}",
        ]
        return self.pick(forms)()

    def block(self, length, depth):
        return [line for _ in range(length) for line in self.statement(depth)]

    def statement(self, depth):
        kind = self.random.randrange(10 if depth else 5)
        if kind < 4:
            return [self.simple()]
        if kind == 4:
            return [f"IF({self.logical(3)}) {self.simple()}"]
        if kind < 7:
            end, index = self.label(), f"J{depth}"
            head = f"DO {end} {index}={self.between_1_and(2, 1)},2+{self.between_1_and(3, 1)},{self.pick('112')}"
            self.indices.append(index)
            body = [*self.block(2, depth - 1), f"IF({self.logical(1)}) GO TO {end}", f"{end} {self.simple()}"]
            self.indices.pop()
            return [head, *body]
        labels = [self.label() for _ in range(3)]
        targets = [self.pick(labels) for _ in range(3)]
        listed = ",".join(map(str, targets))
        jump = self.pick(
            [
                [f"IF({self.integer(2)}) {listed}"],
                [f"GO TO ({listed}),MOD({self.integer(2)},5)"],
                [f"ASSIGN {targets[0]} TO LABEL", f"GO TO LABEL,({listed})"],
                [f"CALL FORK(({self.integer(2)}),*{targets[0]},*{targets[1]})"],
            ]
        )
        return jump + [line for label in labels for line in [*self.block(1, depth - 1), f"{label} CONTINUE"]]

    def program(self):
        def numbers(count, bits):
            return ",".join(str(self.random.randint(1 - 2**bits, 2**bits - 1)) for _ in range(count))

        shapes = ",".join(f"{name}({','.join(map(str, extents))})" for name, extents in self.arrays.items())
        length, columns = self.arrays["KA"][0], self.arrays["KB"][1]
        body = "\n".join(self.block(self.pick([5, 10, 40]), 3))
        return cards(f"""
            IMPLICIT INTEGER*2 (H); LOGICAL P,Q; LOGICAL*1 R; DIMENSION {shapes}
            COMMON /SHARE/ IC,KB; EQUIVALENCE (I3,KC(2,2,2))
            DATA I1,I2,I4/{numbers(3, self.pick([4, 31]))}/,H1,H2,HA/{numbers(11, 15)}/,KC/{numbers(24, 10)}/
            DATA P,Q,R/.TRUE.,.FALSE.,.TRUE./
            MIX(M,N)=M*3-N+I1; NEST(N,M)=MIX(M,MIX(N,I2))-M
            IC=5; DO 2 J=1,{length}; 2 KA(J)=J*J-I1
            DO 3 J=1,4; DO 3 K=1,{columns}; 3 KB(J,K)=J*I2+K
            {body}
            WRITE(6,1) I1,I2,I3,I4,IC,H1,H2,HA,KC,KA,KB; WRITE(6,4) P,Q,R
            1 FORMAT(1X,10I12); 4 FORMAT(1X,3L2); STOP; END
            FUNCTION KFUN(M,N); COMMON /SHARE/ IC,KB(4,{columns}); KFUN=M-2*N+IC+KB(2,3); RETURN; END
            FUNCTION KPICK(P,M,N); LOGICAL P; KPICK=M; IF(P) KPICK=N; RETURN; END
            SUBROUTINE STIR(K,M,N,L,IOUT); DIMENSION K(M,N)
            DO 1 I=1,M; 1 K(I,N)=K(I,N-1)+L*I; IOUT=IOUT+K(M,N); RETURN; END
            SUBROUTINE FORK(N,*,*); IF(MOD(N,3)) 1,2,3; 1 RETURN 1; 2 RETURN 2; 3 RETURN; END
            """)


def both_outputs(seed, folder):
    """What the program of a seed prints here, and what it prints when gfortran has compiled it."""
    source, executable = folder / f"random{seed}.f", folder / "random"
    source.write_text(Writer(seed).program())
    flags = ["-std=legacy", "-w", "-fwrapv", "-fno-range-check", "-fno-frontend-optimize"]
    subprocess.run(["gfortran", *flags, "-o", executable, source], check=True)
    theirs = subprocess.run([executable], capture_output=True, text=True, check=True).stdout.splitlines()
    result = anovarium.run_program("fortran", source, check_subscripts=seed % 2 == 1)
    assert result.ok and "Errors corrected" not in result.message, result.message
    return result.output["printer"], theirs


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]))
    differing = []
    with tempfile.TemporaryDirectory() as scratch:
        for seed in seeds:
            ours, theirs = both_outputs(seed, Path(scratch))
            if ours != theirs:
                differing.append(seed)
    print(f"{len(seeds) - len(differing)} of {len(seeds)} programs agree", *differing)
    sys.exit(bool(differing))
