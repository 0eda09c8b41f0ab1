C     THE WORK OF THE WHETSTONE BENCHMARK (CURNOW AND WICHMANN, 1976),
C     WITH ITS LOOPS' WEIGHTS AS RECALLED. THE DATA CARD GIVES THE SIZE,
C     IN HUNDREDS OF THOUSANDS OF WHETSTONE INSTRUCTIONS.
      IMPLICIT REAL*4 (A-H,O-Z)
      COMMON DAMP,HALF,TWO,V(4),J,K,L
      READ (5,1) MANY
    1 FORMAT (I5)
      DAMP = 0.499975
      HALF = 0.50025
      TWO = 2.0
C     ARRAY ELEMENTS
      V(1) = 1.0
      DO 10 I = 2,4
   10 V(I) = -1.0
      N = 12*MANY
      DO 20 I = 1,N
      V(1) = (V(1) + V(2) + V(3) - V(4))*DAMP
      V(2) = (V(1) + V(2) - V(3) + V(4))*DAMP
      V(3) = (V(1) - V(2) + V(3) + V(4))*DAMP
   20 V(4) = (-V(1) + V(2) + V(3) + V(4))*DAMP
C     AN ARRAY AS AN ARGUMENT
      N = 14*MANY
      DO 30 I = 1,N
   30 CALL MIX(V)
C     CONDITIONAL JUMPS
      J = 1
      N = 345*MANY
      DO 46 I = 1,N
      IF (J .EQ. 1) GO TO 41
      J = 3
      GO TO 42
   41 J = 2
   42 IF (J .GT. 2) GO TO 43
      J = 1
      GO TO 44
   43 J = 0
   44 IF (J .LT. 1) GO TO 45
      J = 0
      GO TO 46
   45 J = 1
   46 CONTINUE
C     INTEGER ARITHMETIC
      J = 1
      K = 2
      L = 3
      N = 210*MANY
      DO 50 I = 1,N
      J = J*(K - J)*(L - K)
      K = L*K - (L - J)*K
      L = (L - K)*(K + J)
      V(L-1) = J + K + L
   50 V(K-1) = J*K*L
C     TRIGONOMETRIC FUNCTIONS
      X = 0.5
      Y = 0.5
      N = 32*MANY
      DO 60 I = 1,N
      X = DAMP*ATAN(TWO*SIN(X)*COS(X)/(COS(X+Y) + COS(X-Y) - 1.0))
   60 Y = DAMP*ATAN(TWO*SIN(Y)*COS(Y)/(COS(X+Y) + COS(X-Y) - 1.0))
      ANGLE = X
C     CALLS
      X = 1.0
      Y = 1.0
      N = 899*MANY
      DO 70 I = 1,N
   70 CALL BLEND(X,Y,Z)
C     ARRAY REFERENCES
      J = 1
      K = 2
      L = 3
      N = 616*MANY
      DO 80 I = 1,N
   80 CALL ROTATE
C     OTHER STANDARD FUNCTIONS
      X = 0.75
      N = 93*MANY
      DO 90 I = 1,N
   90 X = SQRT(EXP(ALOG(X)/HALF))
      WRITE (6,2) ANGLE,Z,X
    2 FORMAT (1X,3F8.4)
      STOP
      END
      SUBROUTINE MIX(W)
      IMPLICIT REAL*4 (A-H,O-Z)
      COMMON DAMP,HALF,TWO
      DIMENSION W(4)
      DO 10 I = 1,6
      W(1) = (W(1) + W(2) + W(3) - W(4))*DAMP
      W(2) = (W(1) + W(2) - W(3) + W(4))*DAMP
      W(3) = (W(1) - W(2) + W(3) + W(4))*DAMP
   10 W(4) = (-W(1) + W(2) + W(3) + W(4))/TWO
      RETURN
      END
      SUBROUTINE BLEND(X,Y,Z)
      IMPLICIT REAL*4 (A-H,O-Z)
      COMMON DAMP,HALF,TWO
      A = X
      B = Y
      A = DAMP*(A + B)
      B = DAMP*(A + B)
      Z = (A + B)/TWO
      RETURN
      END
      SUBROUTINE ROTATE
      IMPLICIT REAL*4 (A-H,O-Z)
      COMMON DAMP,HALF,TWO,V(4),J,K,L
      V(J) = V(K)
      V(K) = V(L)
      V(L) = V(J)
      RETURN
      END
