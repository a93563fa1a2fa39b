//! The help that a page shows for each keyword is true of its dialect.

use tinybasic_core::{
    Budget, Dialect, FaultKind, Interpreter, Language, MemoryIo, Outcome, Vm,
    analysis::{Analysis, Keyword, keywords},
};

fn name(keyword: &Keyword) -> &str {
    let is_part = |it: char| it.is_ascii_uppercase() || it == '$';
    let length = keyword.usage.find(|it| !is_part(it)).unwrap_or(keyword.usage.len());
    &keyword.usage[..length.max(1)]
}

#[test]
fn each_example_uses_its_keyword_and_runs() {
    for &dialect in Dialect::ALL {
        for keyword in keywords(dialect).iter().filter(|it| !it.is_command) {
            let Some(example) = &keyword.example else {
                assert!(["LINK", "CALL"].contains(&name(keyword)), "{dialect}: {keyword:?}");
                continue;
            };
            assert!(example.contains(name(keyword)), "{dialect}: {keyword:?}");
            assert_eq!(Analysis::new(example, dialect).suspicions(), [], "{dialect}: {example}");
            let (mut vm, mut io) = (Vm::new(dialect), MemoryIo::with_input("7\n"));
            let ran = vm.load(example).map(|()| vm.run_to_end(&mut io));
            assert!(matches!(ran, Ok(Ok(()))), "{dialect}: {example}\n{ran:?}");
            assert!(!io.output().is_empty() || vm.draws(), "{dialect}: {example}");
        }
    }
}

#[test]
fn each_command_is_understood_at_the_prompt() {
    for &dialect in Dialect::ALL {
        for keyword in keywords(dialect).iter().filter(|it| it.is_command) {
            let line = keyword.example.as_deref().unwrap();
            assert!(line.starts_with(name(keyword)), "{dialect}: {keyword:?}");
            let (mut vm, mut io) = (Vm::new(dialect), MemoryIo::with_input("N\n"));
            if let Outcome::Fault(fault) = vm.enter(line, &mut io, Budget::UNLIMITED).unwrap() {
                let is_syntax = matches!(fault.kind(), FaultKind::Syntax(_));
                assert!(!is_syntax, "{dialect}: {line}: {fault}");
            }
        }
    }
}

#[test]
fn a_hosts_word_is_listed() {
    let mut language = Language::new(Dialect::Walker);
    language.declare_statement("BEEP", 0, "Sounds a note.").unwrap();
    let first = keywords(language).remove(0);
    assert_eq!((&*first.usage, &*first.help, first.example), ("BEEP", "Sounds a note.", None));
}
