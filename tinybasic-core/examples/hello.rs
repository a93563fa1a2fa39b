//! The smallest host.

use tinybasic_core::{Dialect, Interpreter, StreamIo, Vm};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut vm = Vm::new(Dialect::Toy);
    vm.load("10 PRINT \"HELLO, WORLD\"")?;
    vm.run_to_end(&mut StreamIo::new(std::io::stdin(), std::io::stdout()))?;
    Ok(())
}
