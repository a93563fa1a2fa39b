//! The smallest host.

use tinybasic_core::{Budget, Dialect, Interpreter, StreamIo, Vm};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut vm = Vm::new(Dialect::Toy);
    vm.load("10 PRINT \"HELLO, WORLD\"")?;
    vm.run(&mut StreamIo::new(std::io::stdin(), std::io::stdout()), Budget::UNLIMITED)?;
    Ok(())
}
