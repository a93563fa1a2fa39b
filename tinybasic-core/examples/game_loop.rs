//! A game loop that steps several scripts on a budget, and feeds them input.
//!
//! Robots race along a track. A script reads the distance left with INPUT, and puts its next stride
//! in S. A script that thinks for too long only loses its turns.

use std::error::Error;

use tinybasic_core::{Budget, Dialect, Interpreter, MemoryIo, Outcome, Program, Variable, Vm};

const TRACK: i16 = 30;
const LONGEST_STRIDE: i16 = 5;
const STEPS_PER_FRAME: Budget = Budget::steps(200);

const SCRIPTS: [(&str, &str); 4] = [
    ("steady", "LET S=2\n10 INPUT D\nGOTO 10"),
    ("sprinter", "10 INPUT D\nLET S=1+(30-D)/3\nIF D<6 THEN PRINT \"nearly there\"\nGOTO 10"),
    ("dreamer", "10 GOTO 10"),
    ("reckless", "10 INPUT D\nLET S=30/(D-25)\nGOTO 10"),
];

struct Robot {
    name: &'static str,
    vm: Vm,
    io: MemoryIo,
    position: i16,
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut robots = Vec::new();
    for (name, script) in SCRIPTS {
        let vm = Vm::with_program(&Program::compile(script, Dialect::Walker)?);
        robots.push(Robot { name, vm, io: MemoryIo::new(), position: 0 });
    }

    for frame in 1.. {
        let mut racing = Vec::new();
        for mut robot in robots {
            match robot.vm.run(&mut robot.io, STEPS_PER_FRAME)? {
                Outcome::NeedsInput => {
                    robot.position += robot.vm.variable(Variable::S).clamp(0, LONGEST_STRIDE);
                    robot.io.push_input((TRACK - robot.position).to_string());
                }
                Outcome::Fault(fault) => {
                    println!("frame {frame}: {} is out: {fault}", robot.name);
                    continue;
                }
                _ => {}
            }
            for line in robot.io.take_output().lines() {
                println!("frame {frame}: {} says: {line}", robot.name);
            }
            racing.push(robot);
        }
        robots = racing;

        if let Some(winner) = robots.iter().find(|robot| robot.position >= TRACK) {
            println!("frame {frame}: {} wins", winner.name);
            break;
        }
    }
    Ok(())
}
