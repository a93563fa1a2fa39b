//! The GOSUB stack as frames.

use serde::Deserialize;
use serde_json::{Value, json};
use tinybasic_core::debug::Frame;

use super::{client::Abilities, target::Target};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StackRequest {
    start_frame: Option<usize>,
    levels: Option<usize>,
}

impl Target {
    pub(super) fn stack_trace(&self, request: StackRequest, client: &Abilities) -> Value {
        let frames = self.debugger.frames();
        let levels = request.levels.filter(|&it| it > 0).unwrap_or(usize::MAX);
        let wanted = frames.iter().enumerate().skip(request.start_frame.unwrap_or(0)).take(levels);
        let told = wanted.map(|(index, frame)| {
            let name = self.name_of(frame, index + 1 == frames.len());
            let mut told = json!({"id": index + 1, "name": name, "line": 0, "column": 0});
            if let Some((line, column)) = self.place_of(frame, index == 0, client) {
                let path = &self.source.path;
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                told["source"] = json!({"name": name, "path": client.their_path(path)});
                // Given the statement's end too, VS Code selects it, and a stray key would replace
                // it.
                (told["line"], told["column"]) = (client.their_line(line).into(), column.into());
            }
            told
        });
        json!({"stackFrames": told.collect::<Vec<_>>(), "totalFrames": frames.len()})
    }

    /// A frame's line, from 1, and its column. A run that has left the last line is shown at the end
    /// of the text.
    fn place_of(
        &self,
        frame: &Frame,
        is_innermost: bool,
        client: &Abilities,
    ) -> Option<(usize, usize)> {
        match &frame.position {
            Some(position) => {
                Some((position.location.line?, client.columns_of(&position.location).start))
            }
            None if is_innermost => {
                let (index, last) = self.source.text.trim_end().lines().enumerate().last()?;
                Some((index + 1, client.column_after(last)))
            }
            None => None,
        }
    }

    fn name_of(&self, frame: &Frame, is_outermost: bool) -> String {
        match frame.subroutine.map(|label| (label, self.analysis.remark_on(label))) {
            Some((label, Some(remark))) => format!("{label} {remark}"),
            Some((label, None)) => format!("Subroutine {label}"),
            None if is_outermost => "Main program".into(),
            None => "Subroutine".into(),
        }
    }
}
