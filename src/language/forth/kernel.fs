\ The standard words that are not primitives. What they put on the stacks while they work counts toward no limit.

-1 CONSTANT TRUE   0 CONSTANT FALSE   32 CONSTANT BL

: 1+  1 + ;   : 1-  1 - ;   : 2*  2 * ;
: NEGATE  0 SWAP - ;
: ABS  DUP NEGATE MAX ;
: INVERT  -1 SWAP - ;
: NOT  INVERT ;
: 0=  0 = ;   : <>  = 0= ;   : 0<>  0 <> ;
: >  SWAP < ;   : U>  SWAP U< ;   : 0<  0 < ;   : 0>  0 > ;
: WITHIN  OVER - >R - R> U< ;
: ?DUP  DUP IF DUP THEN ;

: /  /MOD NIP ;   : MOD  /MOD DROP ;   : 2/  2 / ;   : */  */MOD NIP ;
: S>D  DUP 0< ;
: UM*  2DUP M* 2SWAP  2DUP 0< AND >R  SWAP 0< AND  R> + + ;

\ A double cell does not fit CSPm's integers, so it is divided a bit at a time.
: (TOO-LARGE) ( flag -- )  IF -32768 -1 / DROP THEN ;
: (DNEGATE) ( d -- -d )  INVERT SWAP NEGATE TUCK 0= - ;
: UM/MOD ( ud u -- rest quotient )
  0 OVER / DROP  2DUP U< 0= (TOO-LARGE)
  15 FOR
    >R  DUP 0< >R  2* OVER 0< -  SWAP 2* SWAP
    R> OVER R@ U< 0= OR IF R@ - SWAP 1+ SWAP THEN  R>
  NEXT DROP SWAP ;
: (SIZES) ( d n -- rest quotient )  ABS >R  DUP 0< IF (DNEGATE) THEN  R> UM/MOD ;
: (NEGATIVE) ( u -- n )  DUP -32768 U> (TOO-LARGE) NEGATE ;
: SM/REM ( d n -- rest quotient )
  2DUP XOR >R  OVER >R  (SIZES)  R> 0< IF SWAP NEGATE SWAP THEN
  R> 0< IF (NEGATIVE) ELSE DUP 0< (TOO-LARGE) THEN ;
: FM/MOD ( d n -- rest quotient )
  DUP >R SM/REM  OVER 0<>  2 PICK R@ XOR 0< AND
  IF DUP -32768 = (TOO-LARGE) 1- SWAP R@ + SWAP THEN  R> DROP ;

: CELLS  2* ;   : CELL+  2 + ;   : CHARS ;   : CHAR+  1+ ;
: ALIGNED  DUP 1 AND + ;
: +!  TUCK @ + SWAP ! ;
: 2@  DUP CELL+ @ SWAP @ ;
: 2!  TUCK ! CELL+ ! ;
: COUNT  DUP 1+ SWAP C@ ;
: FILL  SWAP 0 ?DO  OVER I + OVER SWAP C!  LOOP 2DROP ;
: CMOVE  0 ?DO  OVER I + C@ OVER I + C!  LOOP 2DROP ;
: CMOVE>  BEGIN DUP WHILE  1- >R  OVER R@ + C@ OVER R@ + C!  R>  REPEAT DROP 2DROP ;
: MOVE  >R 2DUP U< IF R> CMOVE> ELSE R> CMOVE THEN ;
\ An address that falls as the stack grows. Nothing can be read there.
: SP@  DEPTH -2 * -256 + ;

: ,  HERE 2 ALLOT ! ;
: C,  HERE 1 ALLOT C! ;
: ALIGN  HERE 1 AND ALLOT ;
: VARIABLE  CREATE 0 , ;
: [']  ' POSTPONE LITERAL ; IMMEDIATE
: [CHAR]  CHAR POSTPONE LITERAL ; IMMEDIATE

: CR  10 EMIT ;   : SPACE  BL EMIT ;
: ?  @ . ;
\ The primitive declines a text that is not known until the program runs.
: TYPE  (TYPE) 0= IF 0 ?DO COUNT EMIT LOOP DROP THEN ;
