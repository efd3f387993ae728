\ The fuzzy vocabulary. A degree runs from 0 to 200.
\ An input is: reading, unused, size, high, low. A set is: degree, table address, size, table. A singleton is: degree, value.

\ A sum and a difference that abort where + and - would wrap.
: (EXACT) ( a result should-fall -- result )  >R TUCK > R> <> ABORT" a fuzzy sum does not fit a cell" ;
: (SUM) ( a b -- a+b )  2DUP + SWAP 0< (EXACT) ;
: (DIFFERENCE) ( a b -- a-b )  2DUP - SWAP 0> (EXACT) ;

: FVARIN ( "name" -- var )  CREATE HERE ;
: UNIVERS ( var low high size -- )
  DUP 1 257 WITHIN 0= ABORT" a universe has 1 to 256 entries"
  >R 2DUP < 0= ABORT" a universe runs from low to high"
  2DUP SWAP - 0< ABORT" a universe is at most 32767 wide"
  0 , 0 , R> , , , DROP ;
: FVAROUT ( "name" -- )  CREATE 0 , ;
: SINGLETON ( value "name" -- )  CREATE 0 , , ;
: (SIZE) ( var-or-set -- n )  4 + @ ;
: MEMBER ( var "name" -- var set )  CREATE HERE  0 ,  DUP 6 + ,  OVER (SIZE) DUP , ALLOT ALIGN ;

: FIT ( point var -- index )
  >R  R@ 8 + @ (DIFFERENCE)  R@ (SIZE) 10 *  R@ 6 + @ R> 8 + @ -  */  5 (SUM) 10 / ;
\ The degree at index i of an edge that is 0 at index a and 200 at index b. With a = b it is a step that is 200 at b.
: (RISE) ( i a b -- degree )  2 PICK OVER < 0= IF DROP 2DROP 200 EXIT THEN
  2 PICK 2 PICK > 0= IF DROP 2DROP 0 EXIT THEN  OVER - >R - 200 R> */ ;
: (FALL) ( i c d -- degree )  NEGATE ROT NEGATE SWAP ROT NEGATE (RISE) ;
: (EDGE) ( var p q -- i j )  2DUP > ABORT" the corners of a set must not decrease"  2 PICK FIT  SWAP ROT FIT SWAP ;
: +SLOPE ( var set a b -- )  2>R SWAP 2R> (EDGE)
  2 PICK (SIZE) 0 DO  I 2 PICK 2 PICK (RISE)  3 PICK 6 + I + C!  LOOP  2DROP DROP ;
: -SLOPE ( var set c d -- )  2>R SWAP 2R> (EDGE)
  2 PICK (SIZE) 0 DO  I 2 PICK 2 PICK (FALL)  3 PICK 6 + I + C!  LOOP  2DROP DROP ;
: TRIANGLE ( var set a b c -- )  OVER 2>R  3 PICK 3 PICK 2SWAP +SLOPE  SWAP 2R> SWAP (EDGE)
  2 PICK (SIZE) 0 DO  I 2 PICK 2 PICK (FALL)  3 PICK 6 + I +  TUCK C@ MIN SWAP C!  LOOP  2DROP DROP ;

: MEMBERS[ ( -- )  POSTPONE DEPTH POSTPONE >R ; IMMEDIATE
: ]> ( sets -- sets n-1 )  POSTPONE DEPTH POSTPONE R> POSTPONE - POSTPONE 1- ; IMMEDIATE
: FUZZYFI ( sets n-1 var -- )
  DUP @  DUP 0 3 PICK (SIZE) WITHIN 0= ABORT" the reading is outside its universe"  NIP
  255 AND  \ changes nothing, but shows that the lookup stays off the old degree
  SWAP FOR  2DUP + 6 + C@  ROT !  NEXT DROP ;
: CLEAR-MEMBERS ( sets -- )  DEPTH 1- FOR 0 SWAP ! NEXT ;

: IFF ( -- degree )  200 ;
: ANDF ( degree set -- degree )  @ MIN ;
: THENF ( degree set -- degree )  @ MIN ;
: END-RULE ( degree singleton -- )  TUCK @ MAX SWAP ! ;

: PILE-OUT ( moment weight singleton -- moment weight )
  DUP @ 5 *  DUP ROT CELL+ @ 100 */MOD  SWAP 45 < 0= -  >R (SUM) SWAP R> (SUM) SWAP ;
: DEFUZZYFI ( out singletons n-1 -- )
  0 0 ROT FOR ROT PILE-OUT NEXT
  DUP 0= ABORT" no rule fired"  1000 SWAP */  5 (SUM) 10 /  SWAP ! ;
