//! Programs that jump about by small values, in and out of loops and subroutines.

use super::{STEP, Writer};

impl Writer {
    pub(super) fn switching_program(mut self) -> String {
        self.lines = (self.choices.len() / 12).min(30);
        let mut text = String::new();
        for line in 1..=self.lines {
            self.line = line;
            text += &format!("{} {}\n", line * STEP, self.switching_line());
        }
        let end = if matches!(self.dialect, "paloalto" | "m68k") { "STOP" } else { "END" };
        // Jumps near the end have lines to land on.
        let last = self.lines + 6;
        text.extend(
            (self.lines + 1..last)
                .map(|line| format!("{} {} A,B,C\n", line * STEP, self.printer())),
        );
        text + &format!("{} {end}\n", last * STEP)
    }

    fn switching_line(&mut self) -> String {
        let (name, has_calls) = (self.pick(&["A", "B", "C"]), self.dialect != "minol");
        let has_loops = matches!(self.family(), "tbx" | "paloalto" | "nibl");
        // What needs something open would end most runs at once if it came early.
        let (label, is_late) = ((1 + self.below(self.lines)) * STEP, self.line > 4);
        let statement = match (self.below(24), self.family()) {
            _ if self.line == 1 => return format!("LET W={label}"),
            (0..=4, _) => format!(
                "{} {}",
                if has_calls { self.pick(&["GOTO", "GOTO", "GOSUB"]) } else { "GOTO" },
                self.computed_target()
            ),
            (5, _) if has_calls => format!("GOSUB {label}"),
            (6, "tbx") if is_late => "RET".into(),
            (6, _) if has_calls && is_late => "RETURN".into(),
            (7, _) => return self.when(&format!("GOTO {label}")),
            (8 | 9, "tbx") => return format!("FOR {name}={} TO {}", self.small(), self.small()),
            (8 | 9, _) if has_loops => {
                let step = self.pick(&["", "", " STEP -1", " STEP 2", " STEP B"]);
                return format!("FOR {name}={} TO {}{step}", self.small(), self.small());
            }
            (10 | 11, "tbx") if is_late => format!("NXT {name}"),
            (10 | 11, _) if has_loops && is_late => format!("NEXT {name}"),
            (12, "nibl") => "DO".into(),
            (13, "nibl") => format!("UNTIL {}", self.comparison()),
            (12, "pittman") => format!(
                "LET D=USR(280,131+{}*2,{})",
                self.pick(&["0", "1", "RND(3)"]),
                self.small()
            ),
            (14, "nibl") => format!("@(#101C+{})={}", self.pick(&["0", "2", "4"]), self.small()),
            (13, "minol") => "CLEAR".into(),
            (15, "tbx" | "minol") => format!("IN {name}"),
            (15, _) => format!("INPUT {name}"),
            (16, _) => format!("{} {}", self.printer(), self.line),
            (17, _) => format!("LET {name}={name}{}", self.pick(&["+1", "+1", "-1", "+2", "*2"])),
            (18, _) => format!("LET {name}={}", self.pick(&["A/2", "B/3", "A-B*2", "B-C*3"])),
            (19, _) => format!("LET W={label}"),
            _ => format!("LET {name}={}", self.small()),
        };
        if self.chance(3) { self.when(&statement) } else { statement }
    }

    fn computed_target(&mut self) -> String {
        let (base, index) = ((self.line + 1) * STEP, self.small());
        match (self.below(6), self.family()) {
            (0, _) => "W".into(),
            (_, "minol") => format!("{index}*{STEP}+{base}"),
            (1, _) => format!("{}-({index})*{STEP}", base + 2 * STEP),
            _ => format!("{base}+{STEP}*({index})"),
        }
    }

    /// Mostly from 0 to 4.
    fn small(&mut self) -> String {
        let (name, other) = (self.pick(&["A", "B", "C"]), self.pick(&["A", "B", "C"]));
        match (self.below(12), self.family()) {
            (0..=2, _) => self.below(5).to_string(),
            (3, "minol") => "!/64".into(),
            (3, "tbx") => "RN/2501".into(),
            (3, "nibl") => "RND(0,3)".into(),
            (3, "pittman" | "paloalto") => "RND(4)".into(),
            (4, _) => format!("{name}-{name}/3*3"),
            (5, _) => format!("{name}+{other}"),
            (6, _) => format!("{name}/2"),
            (7, "paloalto" | "nibl") => format!("({})", self.comparison()),
            (8, "paloalto") => format!("ABS({name})"),
            (8, "nibl") => self.pick(&["MOD(A,3)", "(B AND 3)", "(C OR 1)", "(NOT A)"]).into(),
            (8, "pittman") => "USR(276,131)/64".into(),
            (9, _) => format!("{name}*{other}"),
            _ => name.into(),
        }
    }

    fn comparison(&mut self) -> String {
        let relations = match self.family() {
            "minol" => &["=", "#", "<"][..],
            "paloalto" if self.dialect != "m68k" => &["=", "#", "<", ">=", ">"],
            _ => &["=", "<>", "<", "<=", ">"],
        };
        let left =
            if self.chance(3) { self.small() } else { self.pick(&["A", "B", "C", "A+1"]).into() };
        format!("{left}{}{}", self.pick(relations), self.small())
    }

    fn when(&mut self, statement: &str) -> String {
        let (test, is_joined) = (self.comparison(), self.chance(2));
        match self.family() {
            "minol" => format!("IF {test};{statement}"),
            "paloalto" | "nibl" if is_joined => {
                format!(
                    "IF ({test}){}({}) {statement}",
                    self.pick(&["*", "+", "-"]),
                    self.comparison()
                )
            }
            "tbx" | "paloalto" => format!("IF {test} {statement}"),
            _ => format!("IF {test} THEN {statement}"),
        }
    }

    fn printer(&self) -> &'static str {
        if matches!(self.dialect, "tbx" | "minol") { "PR" } else { "PRINT" }
    }
}
