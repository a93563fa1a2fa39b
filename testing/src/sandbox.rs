//! A folder to run commands in.

use std::{
    fs,
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

pub struct Sandbox(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path()).env_remove("TBEXE");
        command.env("HOME", self.0.path()).env("XDG_DATA_HOME", self.path("data"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str], stdin: &str) -> Finished {
        finish(&mut self.command(program, arguments), stdin)
    }

    /// Builds a C file as `./compiled`, with every warning an error.
    pub fn compile_c(&self, name: &str) {
        let built = self.run(
            "cc",
            &["-std=c99", "-Wall", "-Wextra", "-Werror", "-o", "compiled", name],
            "",
        );
        assert_eq!(built.status, 0, "{}\n{}", built.stderr, self.read(name));
    }

    pub fn run_on_6502(&self, name: &str, flags: &[&str], stdin: &str) -> Finished {
        let built =
            self.run("cl65", &[flags, &["-t", "sim6502", "-O", "-o", "6502", name]].concat(), "");
        assert_eq!(built.status, 0, "{}\n{}", built.stderr, self.read(name));
        self.run("sim65", &["-x", "4000000000", "6502"], stdin)
    }
}

pub fn finish(command: &mut Command, stdin: &str) -> Finished {
    let mut child = command.spawn().unwrap();
    // The command may be done before it has read anything.
    _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Finished {
        status: output.status.code().unwrap(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

impl Finished {
    pub fn shown(&self) -> String {
        format!("status {}\n--- stdout\n{}--- stderr\n{}", self.status, self.stdout, self.stderr)
    }
}

/// A text that has paths in it, with `/` for this system's separator.
pub fn with_slashes(text: &str) -> String {
    text.replace(std::path::MAIN_SEPARATOR, "/")
}
