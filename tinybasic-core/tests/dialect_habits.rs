//! The habits of each dialect draw no warning. `tests/ordinary.toml` has the slips that do.

use tinybasic_core::{Dialect::*, analysis::Analysis};

#[test]
fn what_a_dialects_own_users_write_is_not_suspicious() {
    for (dialect, line) in [
        (Toy, "PRINT 12/4,17-17/5*5,17-5*(17/5),A/3,2^3"),
        (Toy, "REM X=THE WIDTH"),
        (Walker, "IF A=1 THEN REM LATER"),
        (Pittman, "G O T O 2 0"),
        (Pittman, "REMARK"),
        (Pittman, "IF A=1 CLEAR"),
        (Pittman, "A=1 000"),
        (Tbx, "IF A=1 RETURN"),
        (Allison, "END REM DONE"),
        (PaloAlto, "F.I=1TO9S.2;P.#3,I,;A=R.(9)>5;N.I"),
        (PaloAlto, "P.\"WARNING; REMOVE IT"),
        (PaloAlto, "IFA=1G.20"),
        (Level1, "P.\"SCORE: 5, OR SO"),
        (Level1, "A$=RADIO SHACK"),
        (Level1, "P.A.70,A;T.(63);RND(6),INT(RND(0)*6)"),
        (Level1, "PRINT#A;\",\";B"),
        (Level1, "FOR I=N/2 TO 0 STEP -INT(N/4):NEXT I"),
        (Level1, "FOR I=1 TO 0 STEP 0:NEXT I"),
        (Level1, "IF A THEN 20:REM SKIP"),
        (Level1, "DATA \"TIME: END\",1+2+3+4+5+6+7+8+9+10,AT 5:30"),
        (Nibl, "IF STAT AND #10=0 PR #FF,A"),
        (Nibl, "IF A=B AND 15 IF (A>1) AND NOT (B>1) A=NOT B"),
        (Nibl, "T=TOP:FOR I=0 TO 9:@(T+I)=@I:NEXT I"),
        (Nibl, "H=20:INPUT A:@(H*256+1)=1:@A=2"),
        (Tasty, "INPUT \"SIZE\"N:INPUT \"\"Q:PRINT\"\":PRINT $16,N,$8,Q"),
        (Tasty, "IF (A>1)*(A#5) LET B=1,C=2"),
        (Tasty, "DATA 1, 02 ,3:REM CODE"),
        (Tasty, "POKE 5118,0:Q=USR(P)"),
        (M68k, "IFKF.I=ATOBS.2:N.I"),
        (M68k, "IF A>9 @(I)=0"),
        (M68k, "PRINT:PRINT $8,\" \",$27:INPUT \"Bet\" B:PO.8192+B,PE.(8192)"),
        (M68k, "P.'It said \"no"),
        (Minol, "A=B-1*8+C"),
    ] {
        let text = format!("10 {line}\n20 GOTO 10");
        assert_eq!(Analysis::new(&text, dialect).suspicions(), [], "{dialect}: {line}");
    }
}
