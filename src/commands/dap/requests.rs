//! Answers each request.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tinybasic_core::debug::Motion;

use super::{
    Adapter, Answer,
    client::{THREAD, our_path},
    launch::{Granularity, Launch},
    target::Target,
};

const ABILITIES: [&str; 13] = [
    "supportsBreakpointLocationsRequest",
    "supportsConditionalBreakpoints",
    "supportsConfigurationDoneRequest",
    "supportsDataBreakpoints",
    "supportsEvaluateForHovers",
    "supportsExceptionInfoRequest",
    "supportsHitConditionalBreakpoints",
    "supportsLogPoints",
    "supportsSetExpression",
    "supportsSetVariable",
    "supportsStepBack",
    "supportsSteppingGranularity",
    "supportsTerminateRequest",
];

impl Adapter {
    pub(super) fn take(&mut self, message: Result<Value, String>) {
        match message {
            Ok(request) if request["type"] == "request" => {
                let command = request["command"].as_str().unwrap_or_default();
                let answer = self.answer(command, &request["arguments"]);
                self.client.respond(&request, answer);
            }
            Ok(_) => {
                self.client.output("console", "error: a message is no request, and was ignored\n")
            }
            Err(why) => self.client.output("console", &format!("error: {why}\n")),
        }
    }

    fn answer(&mut self, command: &str, arguments: &Value) -> Answer {
        match command {
            "initialize" => {
                self.client.abilities = read(arguments)?;
                self.client.event("initialized", json!({}));
                return Ok(ABILITIES.into_iter().map(|it| (it, true)).collect());
            }
            "launch" => self.launch(read(arguments)?)?,
            "configurationDone" => self.is_configured = true,
            "setBreakpoints" | "setDataBreakpoints" => {
                return Ok(self.set_breakpoints(read(arguments)?));
            }
            "breakpointLocations" => return Ok(self.breakpoint_locations(read(arguments)?)),
            "tinybasic/sourceEdited" => {
                self.target.iter_mut().for_each(|it| it.source.has_unsaved_edits = true);
                self.notice_edits();
            }
            // Nothing to configure, since every fault stops the run.
            "setExceptionBreakpoints" => {}
            "threads" => return Ok(json!({"threads": [{"id": THREAD, "name": "Program"}]})),
            "terminate" => {
                self.target.as_mut().ok_or("no program is launched")?.end(0, &mut self.client)
            }
            "disconnect" => self.is_done = true,
            _ => return self.answer_about_target(command, arguments),
        }
        Ok(Value::Null)
    }

    fn answer_about_target(&mut self, command: &str, arguments: &Value) -> Answer {
        let is_by_line = match self.target.as_ref().and_then(|it| it.step_by) {
            Some(granularity) => granularity == Granularity::Line,
            None => arguments["granularity"] == "line",
        };
        let client = &mut self.client;
        let target = self.target.as_mut().ok_or("no program is launched");
        let motion = match command {
            "continue" => Motion::Continue,
            "next" if is_by_line => Motion::StepOverLine,
            "next" => Motion::StepOver,
            "stepIn" if is_by_line => Motion::StepLine,
            "stepIn" => Motion::Step,
            "stepOut" => Motion::StepOut,
            "stepBack" if is_by_line => Motion::StepBackLine,
            "stepBack" => Motion::StepBack,
            "reverseContinue" => Motion::ContinueBack,
            "pause" => {
                target?.pause(client);
                return Ok(Value::Null);
            }
            "stackTrace" => return Ok(target?.stack_trace(read(arguments)?, &client.abilities)),
            "scopes" => return Ok(target?.scopes()),
            "variables" => return target?.variables(read(arguments)?),
            "evaluate" => return target?.evaluate(read(arguments)?, client),
            "setVariable" | "setExpression" => return target?.assign(read(arguments)?, client),
            "dataBreakpointInfo" => return Ok(target?.data_breakpoint_info(read(arguments)?)),
            "exceptionInfo" => {
                let fault = target?.fault().ok_or("the program has no fault")?;
                let (message, cause) = (fault.message(), fault.to_string());
                return Ok(
                    json!({"exceptionId": message, "description": cause, "breakMode": "always"}),
                );
            }
            _ => return Err(format!("there is no request {command:?}")),
        };
        target?.set_off(motion, client)?;
        self.notice_edits();
        Ok(json!({"allThreadsContinued": true}))
    }

    fn launch(&mut self, mut launch: Launch) -> Result<(), String> {
        if self.target.is_some() {
            return Err("a program is launched already".into());
        }
        launch.seed = launch.seed.or(self.seed);
        (launch.program, launch.cwd) = (our_path(launch.program), launch.cwd.map(our_path));
        let target = self.target.insert(Target::open(launch, self.flags)?);
        target.warnings.iter().for_each(|it| self.client.output("console", &format!("{it}\n")));
        // nvim-dap cannot pause a thread that it has not been told of.
        self.client.event("thread", json!({"reason": "started", "threadId": THREAD}));
        self.verify_breakpoints();
        Ok(())
    }
}

fn read<T: DeserializeOwned>(arguments: &Value) -> Result<T, String> {
    let none = json!({});
    T::deserialize(if arguments.is_null() { &none } else { arguments })
        .map_err(|error| format!("the request's arguments are wrong: {error}"))
}
