; Tiny BASIC in its own interpretive language.
; A test that fails goes to its label. Every dead end leads to BAD.

; ---- The prompt: store a numbered line, and run any other.

RESET:  INIT
        NLINE
CO:     GETLINE
        TSTL    TYPED
        INSRT
        JMP     CO
TYPED:  XINIT

; ---- Statements. Each tries its keyword, or passes the line on to the next.

STMT:   TST     JUMP,'LET'
        TSTV    BAD
        TST     BAD,'='
        CALL    SUM
        DONE
        STORE
        NXT

JUMP:   TST     WRITE,'GO'
        TST     ENTER,'TO'
        CALL    SUM
        DONE
        XFER
ENTER:  TST     BAD,'SUB'
        CALL    SUM
        DONE
        SAV
        XFER

WRITE:  TST     GUARD,'PRINT'
ITEMS:  CALL    ITEM
        TST     WROTE,','
        SPC
        JMP     ITEMS
WROTE:  DONE
        NLINE
        NXT

GUARD:  TST     ASK,'IF'
        CALL    SUM
        CALL    RELATE
        CALL    SUM
        TST     BAD,'THEN'
        CMPR                    ; a false test goes to the next line
        JMP     STMT

ASK:    TST     LEAVE,'INPUT'
ASKONE: TSTV    BAD
        INNUM
        STORE
        TST     ONWARD,','
        JMP     ASKONE

LEAVE:  TST     HALT,'RETURN'
        DONE
        RSTR
        NXT

HALT:   TST     SHOW,'END'
        FIN

SHOW:   TST     BEGIN,'LIST'
        DONE
        LST
        NXT

BEGIN:  TST     ERASE,'RUN'
        DONE
        RUN

ERASE:  TST     BAD,'CLEAR'     ; a new statement goes in before this one
        DONE
        JMP     RESET

ONWARD: DONE
        NXT

BAD:    ERR

; ---- One item of PRINT.

ITEM:   TST     SINGLE,'"'
        JMP     STRING
SINGLE: TST     FIGURE,"'"
STRING: PRS
        RTN
FIGURE: CALL    SUM
        PRN
        RTN

; ---- Expressions. Each routine leaves one value on the stack.

SUM:    TST     PLUS,'-'
        CALL    PRODUCT
        NEG
        JMP     ADDS
PLUS:   TST     FIRST,'+'
FIRST:  CALL    PRODUCT
ADDS:   TST     SUBS,'+'
        CALL    PRODUCT
        ADD
        JMP     ADDS
SUBS:   TST     BACK,'-'
        CALL    PRODUCT
        SUB
        JMP     ADDS

PRODUCT:
        CALL    OPERAND
MULS:   TST     DIVS,'*'
        CALL    OPERAND
        MUL
        JMP     MULS
DIVS:   TST     BACK,'/'
        CALL    OPERAND
        DIV
        JMP     MULS

OPERAND:
        TSTV    DIGITS
        IND
        RTN
DIGITS: TSTN    NESTED
        RTN
NESTED: TST     BAD,'('
        CALL    SUM
        TST     BAD,')'
BACK:   RTN

; ---- Comparisons. This leaves the code that CMPR takes.

RELATE: TST     ABOVE,'<'
        TST     BELOW2,'='
        LIT     2
        RTN
BELOW2: TST     BELOW,'>'
APART:  LIT     3
        RTN
BELOW:  LIT     1
        RTN
ABOVE:  TST     SAME,'>'
        TST     ABOVE2,'='
        LIT     5
        RTN
ABOVE2: TST     ABOVE3,'<'
        JMP     APART
ABOVE3: LIT     4
        RTN
SAME:   TST     BAD,'='
        LIT     0
        RTN
