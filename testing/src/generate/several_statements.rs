//! Programs in the dialects that put several statements on a line.

use super::{STEP, Writer};

/// So few that NIBL's page holds them, even spelt out.
const MOST_LINES: usize = 20;

impl Writer {
    pub(super) fn program_with_separators(mut self) -> String {
        self.lines = (self.choices.len() / 30).min(MOST_LINES);
        let mut lines = Vec::new();
        while lines.len() < self.lines {
            self.line = lines.len() + 1;
            lines.extend(self.chained_block());
        }
        lines.push(format!("{} A,B,C,D", self.spelt("PRINT")));
        let numbered = lines.iter().enumerate().map(|(index, line)| {
            let line = if self.chance(5) { line.to_lowercase() } else { line.clone() };
            let is_tight = self.dialect != "nibl" && self.chance(2);
            let line = if is_tight { line.replace(' ', "") } else { line };
            format!("{}{}{line}\n", (index + 1) * STEP, self.blank())
        });
        numbered.collect()
    }

    fn chained_block(&mut self) -> Vec<String> {
        let (and, label) = (self.separator(), |line: usize| line * STEP);
        let (first, second) = (self.simple(), self.simple());
        match (self.below(10), self.family()) {
            (0, _) => {
                let (back, most) = (self.line.saturating_sub(self.below(4)).max(1), self.below(30));
                let jump = format!("{} {}", self.spelt("GOTO"), label(back));
                vec![format!("K=K+1{and}{}", self.guarded(&format!("K<{most}"), &jump))]
            }
            (1 | 2, "paloalto" | "level1" | "nibl") => {
                let cell = match self.family() {
                    "paloalto" => "@(K)",
                    "level1" => "A(K)",
                    _ => "I",
                };
                let counter = self.pick(&["I", "J", cell]);
                let bounds = self.pick(&[
                    "1 TO 4",
                    "A TO C+1",
                    "3 TO 1 STEP -1",
                    "1 TO 5 STEP D",
                    "9 TO 32767 STEP 30000",
                ]);
                let head = format!("{} {counter}={bounds}{and}{first}", self.spelt("FOR"));
                let tail = format!("{} {counter}{and}{second}", self.spelt("NEXT"));
                if self.chance(2) {
                    vec![head + and + &tail]
                } else {
                    vec![head, self.chain(), tail]
                }
            }
            (3, "paloalto" | "level1" | "nibl") => vec![
                format!("{} {}{and}{first}", self.spelt("GOSUB"), label(self.line + 2)),
                format!("{} {}", self.spelt("GOTO"), label(self.line + 4)),
                self.chain(),
                format!("{second}{and}{}", self.spelt("RETURN")),
            ],
            (4, "paloalto") if self.dialect == "tasty" => {
                vec![self.pick(&["DATA 1, 02 ,3", "DATA 6,,-7", "D.3", "DATA 40000"]).into()]
            }
            (4, "nibl") => vec![format!("L=0:DO:L=L+1:{first}"), format!("UNTIL L>2:{second}")],
            (4, "level1") => {
                vec![self.pick(&["DATA 1,-2.5E3, A*2 ,.1", "D.RED,\"a,b\",7 ", "DATA 3;4"]).into()]
            }
            (5, "level1") => {
                let (choice, labels) = (self.formula(1), [1, 2].map(|it| label(self.line + it)));
                vec![
                    format!(
                        "ON {choice} {} {},{}:{first}",
                        self.spelt("GOTO"),
                        labels[1],
                        labels[0]
                    ),
                    second,
                ]
            }
            (5, _) if self.features.computed_jumps => {
                let jump = format!("{} S*{STEP}+{}", self.spelt("GOTO"), label(self.line + 1));
                vec![format!("S={}{and}{first}{and}{jump}", self.below(3))]
            }
            _ => vec![self.chain()],
        }
    }

    /// One line's statements, perhaps with a jump or a mistake last.
    fn chain(&mut self) -> String {
        let mut statements = Vec::new();
        for _ in 0..=self.below(3) {
            let (test, statement) = (self.test(), self.simple());
            statements.push(if self.chance(3) {
                self.guarded(&test, &statement)
            } else {
                statement
            });
        }
        let (test, target) =
            (self.test(), (self.line + 1 + self.below(4)).min(self.lines + 1) * STEP);
        match (self.below(12), self.family()) {
            (0..=2, _) => {
                let jump = format!("{} {target}", self.spelt("GOTO"));
                statements.push(self.guarded(&test, &jump));
            }
            (3, "paloalto") => statements.push("P.\"open; ".into()),
            (3, "level1") => {
                let last = [
                    "P.\"open: ".into(),
                    "B$= bare: text ".into(),
                    format!("IF {test} T.{target} unread"),
                ];
                statements.push(last[self.below(3)].clone());
            }
            (3, "minol") => statements.insert(0, self.guarded(&test, "A=1+")),
            (4, "minol") => statements.insert(0, "\"a note\"".into()),
            (4, _) => statements.push("REM a note".into()),
            (5, _) if self.chance(4) => statements.push(self.pick(&["A=1+", "A=2)", "XYZ"]).into()),
            _ => {}
        }
        statements.join(self.separator())
    }

    fn simple(&mut self) -> String {
        match (self.below(16), self.family()) {
            (0..=2, _) => format!("{} \"x y\",{}", self.spelt("PRINT"), self.formula(2)),
            (10..=12, "paloalto") if self.dialect == "tasty" => self.tasty_statement(),
            (10..=12, "paloalto") if self.dialect == "m68k" => self.m68k_statement(),
            (3, "paloalto") => format!("P.#{},{},", self.pick(&["1", "9", "A"]), self.formula(1)),
            (3, "level1") => format!("P.T.({}),{};A$;B.", self.formula(0), self.formula(1)),
            (4, "level1") => format!(
                "{} {},{}",
                self.pick(&["IN.\"N\";", "INPUT", "INPUT B$,"]),
                self.store(),
                self.store()
            ),
            (5, "level1") => self.pick(&["READ A", "REA.A$,A(1)", "REST.", "L.A$=x\"y,z\""]).into(),
            (3, _) => format!("PR {};", self.formula(1)),
            (4, "paloalto") => format!("IN.\"N\"{},{}", self.store(), self.store()),
            (4, "nibl") => self.pick(&["INPUT A", "INPUT B,C", "INPUT $#3000"]).into(),
            (4, _) => format!("IN {},$(2,1)", self.store()),
            (5, "paloalto") => format!("A=A+1,{}={}", self.store(), self.formula(1)),
            (5, "nibl") => {
                self.pick(&["$#3000=\"ab\"", "@#3004=13:$#3001=$#3000:PR $#3001", "STAT=A"]).into()
            }
            (5, _) => self.pick(&["(2,4)=255:PR $(2,1)", "CLEAR"]).into(),
            (6, "nibl") if self.features.memory => {
                format!("@(#1123+K*{})={}", self.below(40), self.pick(&["49", "65", "58"]))
            }
            (7..=9, _) => format!(
                "{0}={0}{1}",
                self.pick(&["A", "B", "C"]),
                self.pick(&["+1", "-2", "+D", "*3"])
            ),
            _ => format!("{}{}={}", self.pick(&["", "LET "]), self.store(), self.formula(2)),
        }
    }

    fn tasty_statement(&mut self) -> String {
        match self.below(4) {
            0 => format!("P.${},{}", self.pick(&["8", "16", "264", "16", "A"]), self.formula(1)),
            1 => format!("PO.3070+K,{}", self.formula(0)),
            2 => format!("{}={}", self.store(), self.pick(&["P.(3071+K)", "IN(B)", "USR(C)+1"])),
            _ => self.pick(&["READ A,@(A)", "RES.", "OUT 1,B", "PRINT;B=B+1", "PRINT\"\""]).into(),
        }
    }

    fn m68k_statement(&mut self) -> String {
        let large = self.pick(&["65536", "2147483639", "46341", "(-2147483639-9)", "1000000007"]);
        match self.below(5) {
            0 => format!("P.$65+K,#{},{large}", self.pick(&["3", "200", "65540"])),
            1 => format!("PO.{},{}", self.formula(0), self.formula(1)),
            2 => format!("{}=P.({})+R.({large})", self.store(), self.formula(0)),
            _ => {
                let operator = self.pick(&["+", "-", "*", "/"]);
                format!("{}={large}{operator}{}", self.store(), self.formula(0))
            }
        }
    }

    fn guarded(&mut self, test: &str, statement: &str) -> String {
        match self.family() {
            "minol" => format!("IF {test};{statement}"),
            "nibl" => format!("IF {test} THEN {statement}"),
            // The parentheses keep the statement from running into the test.
            _ => format!("{} ({test}) {statement}", self.spelt("IF")),
        }
    }

    fn test(&mut self) -> String {
        let relation = match self.family() {
            "minol" => self.pick(&["=", "#", "<"]),
            "nibl" => self.pick(&["=", "<>", "<", "< =", ">", " AND "]),
            "level1" => self.pick(&["=", "<>", "<", "< =", ">", "*"]),
            _ if self.dialect == "m68k" => self.pick(&["=", "<>", "<", "<=", ">=", "*"]),
            _ => self.pick(&["=", "#", "<", "<=", ">.", "*"]),
        };
        format!("{}{relation}{}", self.formula(1), self.formula(0))
    }

    fn formula(&mut self, depth: usize) -> String {
        match (if depth == 0 { 0 } else { self.below(10) }, self.family()) {
            (0..=2, _) if self.chance(2) => self.store(),
            (0..=2, "level1") if self.chance(2) => {
                self.pick(&[".1", "2.5", "1E-3", "7.", "123456789", "1.5e+19", "3E-20"]).into()
            }
            (0..=2, _) => {
                self.pick(&["1", "2", "3", "007", "0", "10", "181", "32767", "5", "4"]).into()
            }
            (3, "minol") => self.pick(&["'x'", "!", "' : '"]).into(),
            (3, _) => format!("({})", self.test()),
            (4, "paloalto") => self.pick(&["R.(9)", "A.(B)", "(-A)", "(-16384)*B"]).into(),
            (4, "level1") => self.pick(&["R.(9)", "RND(0)", "ABS(B)", "(-A)", "I.(C/3)"]).into(),
            (4, "nibl") => {
                self.pick(&["RND(1,9)", "MOD(A,7)", "NOT B", "#8000", "(A OR STAT)"]).into()
            }
            (5, _) => self.pick(&["A-A/3*3", "B/7*7", "10+D*2"]).into(),
            _ => {
                let operator = self.pick(&["+", "+", " - ", "-", "*", "/"]);
                format!("{}{operator}{}", self.formula(depth - 1), self.formula(depth - 1))
            }
        }
    }

    fn store(&mut self) -> String {
        match (self.below(4), self.family()) {
            (0, "paloalto") => self.pick(&["@(1)", "@( K+1 )", "@(A/9)"]),
            (0, "level1") => self.pick(&["A(1)", "A( K+1 )", "A(A/9)"]),
            (0, "nibl") => self.pick(&["@#3000", "@(#3000+K)", "@#101D"]),
            (0, _) => self.pick(&["(2,1)", "(2,K+1)", "(A,(2,1))"]),
            _ => self.pick(&["A", "B", "C", "D"]),
        }
        .into()
    }

    fn separator(&self) -> &'static str {
        if self.dialect == "paloalto" { ";" } else { ":" }
    }

    fn spelt(&mut self, keyword: &str) -> String {
        match (self.family(), keyword) {
            ("paloalto" | "level1", "GOSUB") if self.chance(2) => "GOS.".into(),
            ("paloalto" | "level1", "GOSUB") | ("level1", "RETURN" | "IF") => keyword.into(),
            ("level1", _) if self.chance(2) => format!("{}.", &keyword[..1]),
            ("paloalto", _) if self.chance(2) => format!("{}.", &keyword[..1]),
            ("nibl" | "minol", "PRINT") => "PR".into(),
            _ => keyword.into(),
        }
    }
}
