//! The IL assembler.

use std::{collections::HashMap, error::Error, fmt, ops::Range};

use super::{IlProgram, Instruction, Opcode};
use crate::{
    base::{
        fault::Location,
        lines::{is_too_large, split_ending, split_lines, split_marks},
    },
    lowered::Operator,
    syntax::{explain::size_limits, lexer::is_blank},
};

const MOST_MISTAKES_TOLD: usize = 100;

const OPCODES: &[(&[&str], Opcode)] = &[
    (&["TST"], Opcode::Test),
    (&["TSTV"], Opcode::TestVariable),
    (&["TSTN"], Opcode::TestNumber),
    (&["TSTL"], Opcode::TestLabel),
    (&["CALL", "ICALL"], Opcode::Call),
    (&["JMP", "IJMP", "HOP"], Opcode::Jump),
    (&["RTN"], Opcode::Return),
    (&["DONE"], Opcode::Done),
    (&["ERR"], Opcode::Error),
    (&["LIT"], Opcode::Literal(0)),
    (&["ADD"], Opcode::Arithmetic(Operator::Add)),
    (&["SUB"], Opcode::Arithmetic(Operator::Subtract)),
    (&["MUL", "MPY"], Opcode::Arithmetic(Operator::Multiply)),
    (&["DIV"], Opcode::Arithmetic(Operator::Divide)),
    (&["NEG"], Opcode::Negate),
    (&["IND"], Opcode::Index),
    (&["STORE"], Opcode::Store),
    (&["CMPR"], Opcode::Compare),
    (&["PRS"], Opcode::PrintString),
    (&["PRN"], Opcode::PrintNumber),
    (&["SPC"], Opcode::Space),
    (&["NLINE"], Opcode::Newline),
    (&["INNUM"], Opcode::InputNumber),
    (&["NXT"], Opcode::Next),
    (&["XFER"], Opcode::Transfer),
    (&["SAV"], Opcode::Save),
    (&["RSTR"], Opcode::Restore),
    (&["FIN"], Opcode::Finish),
    (&["RUN"], Opcode::Run),
    (&["LST"], Opcode::List),
    (&["INIT"], Opcode::Initialise),
    (&["GETLINE", "GETLN"], Opcode::GetLine),
    (&["INSRT"], Opcode::Insert),
    (&["XINIT"], Opcode::StartStatement),
];

/// Why IL text cannot be assembled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AssemblyError(Vec<AssemblyMistake>);

/// One mistake in IL text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AssemblyMistake {
    /// What is wrong, in plain words.
    pub message: String,
    /// The mistake's position, or `None` if it concerns the whole text.
    pub location: Option<Location>,
}

impl AssemblyError {
    /// The mistakes. There is at least one, and at most the first hundred.
    pub fn mistakes(&self) -> &[AssemblyMistake] {
        &self.0
    }
}

impl fmt::Display for AssemblyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines =
            self.0.iter().map(|mistake| match mistake.location.as_ref().and_then(|it| it.line) {
                Some(line) => format!("line {line}: {}", mistake.message),
                None => mistake.message.clone(),
            });
        f.write_str(&lines.collect::<Vec<_>>().join("\n"))
    }
}

impl Error for AssemblyError {}

pub(super) fn assemble(text: &str) -> Result<IlProgram, AssemblyError> {
    let overall = |message: String| AssemblyMistake { message, location: None };
    let body = split_marks(text).body;
    if is_too_large(body) {
        return Err(AssemblyError(vec![overall(format!(
            "the IL text is too large: {}",
            size_limits()
        ))]));
    }
    let mut assembler = Assembler::default();
    let mut mistakes = Vec::new();
    for (line, text) in (1..).zip(split_lines(body)) {
        let mut cursor = Cursor { line, text: split_ending(text).0, word: 0..0 };
        mistakes.extend(assembler.line(&mut cursor).err());
    }
    let Assembler { mut instructions, labels, references } = assembler;
    for (index, cursor) in references {
        match labels.get(&cursor.name()) {
            Some(&target) => instructions[index].target = target,
            None => {
                mistakes.push(cursor.mistake(format!("the label {} is not defined", cursor.name())))
            }
        }
    }
    mistakes.sort_by_key(|it| it.location.as_ref().and_then(|it| it.line));
    let [collect, statement] =
        [("CO", "collects a line"), ("STMT", "runs a statement")].map(|(name, job)| {
            labels.get(name).copied().unwrap_or_else(|| {
                mistakes.push(overall(format!(
                    "the label {name} must be defined, where the program {job}"
                )));
                0
            })
        });
    if mistakes.is_empty() {
        return Ok(IlProgram { instructions: instructions.into(), collect, statement });
    }
    mistakes.truncate(MOST_MISTAKES_TOLD);
    Err(AssemblyError(mistakes))
}

#[derive(Default)]
struct Assembler<'a> {
    instructions: Vec<Instruction>,
    labels: HashMap<String, usize>,
    /// Unresolved label references: each instruction's index, and the label's position in the text.
    references: Vec<(usize, Cursor<'a>)>,
}

impl<'a> Assembler<'a> {
    fn line(&mut self, cursor: &mut Cursor<'a>) -> Result<(), AssemblyMistake> {
        while cursor.next_word() && cursor.rest().starts_with(':') {
            if !cursor.is_name() {
                return Err(cursor.mistake("a label is a letter followed by letters and digits"));
            }
            if self.labels.insert(cursor.name(), self.instructions.len()).is_some() {
                return Err(cursor.mistake(format!("the label {} is defined twice", cursor.name())));
            }
            cursor.eat(':');
        }
        if cursor.word.is_empty() {
            return cursor.end_of_line("expected a label or an opcode");
        }
        let (name, start) = (cursor.name(), cursor.word.start);
        let known = OPCODES.iter().find(|it| it.0.contains(&name.as_str()));
        let mut opcode = known.ok_or_else(|| cursor.mistake(format!("unknown opcode {name}")))?.1;

        let (mut reference, mut text) = (None, "");
        match &mut opcode {
            Opcode::Literal(value) => *value = cursor.number()?,
            Opcode::Test
            | Opcode::TestVariable
            | Opcode::TestNumber
            | Opcode::TestLabel
            | Opcode::Call
            | Opcode::Jump => {
                if !(cursor.next_word() && cursor.is_name()) {
                    return Err(cursor.mistake(format!("{name} needs a label")));
                }
                reference = Some((self.instructions.len(), cursor.clone()));
            }
            _ => {}
        }
        if opcode == Opcode::Test {
            text = cursor.quoted_text()?;
        }
        let written = cursor.text[start..cursor.word.end].into();
        cursor.end_of_line(format!("{name} takes no more operands; a comment starts with ;"))?;
        self.references.extend(reference);
        self.instructions.push(Instruction {
            opcode,
            target: 0,
            text: text.into(),
            line: cursor.line,
            written,
        });
        Ok(())
    }
}

#[derive(Clone)]
struct Cursor<'a> {
    line: usize,
    text: &'a str,
    /// The range of the last token read.
    word: Range<usize>,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        self.text[self.word.end..].trim_start_matches(is_blank)
    }

    fn take(&mut self, length: usize) {
        let start = self.text.len() - self.rest().len();
        self.word = start..start + length;
    }

    fn next_word(&mut self) -> bool {
        self.take(self.rest().bytes().take_while(u8::is_ascii_alphanumeric).count());
        !self.word.is_empty()
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.rest().starts_with(mark);
        self.take(found.into());
        found
    }

    fn name(&self) -> String {
        self.text[self.word.clone()].to_ascii_uppercase()
    }

    fn is_name(&self) -> bool {
        self.text[self.word.clone()].starts_with(|it: char| it.is_ascii_alphabetic())
    }

    fn number(&mut self) -> Result<i16, AssemblyMistake> {
        let sign = if self.eat('-') { -1 } else { 1 };
        self.next_word();
        let value = self.name().parse::<u16>().ok().map(|it| sign * i32::from(it));
        let value = value.filter(|&it| it >= i16::MIN.into());
        value
            .map(|it| it as i16)
            .ok_or_else(|| self.mistake("LIT needs a decimal number that fits in 16 bits"))
    }

    fn quoted_text(&mut self) -> Result<&'a str, AssemblyMistake> {
        let quote = self
            .eat(',')
            .then(|| self.rest().chars().next())
            .flatten()
            .filter(|it| matches!(it, '\'' | '"'));
        let quote = quote
            .ok_or_else(|| self.mistake("TST needs a comma and quoted text after its label"))?;
        let rest = self.rest();
        let length = rest[1..].find(quote);
        self.take(length.map_or(rest.len(), |it| it + 2));
        length.map(|it| &rest[1..=it]).ok_or_else(|| self.mistake("this text has no closing quote"))
    }

    fn end_of_line(&mut self, otherwise: impl Into<String>) -> Result<(), AssemblyMistake> {
        if self.rest().is_empty() || self.rest().starts_with(';') {
            return Ok(());
        }
        self.take(self.rest().len());
        Err(self.mistake(otherwise))
    }

    fn mistake(&self, message: impl Into<String>) -> AssemblyMistake {
        let location =
            Location { line: Some(self.line), text: self.text.to_owned(), span: self.word.clone() };
        AssemblyMistake { message: message.into(), location: Some(location) }
    }
}
