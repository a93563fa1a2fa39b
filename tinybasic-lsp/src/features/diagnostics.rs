//! Converts diagnostics to the protocol's, and adds those about the choice of dialect.

use tinybasic_core::analysis::{self, Code, Severity};
use tower_lsp::lsp_types::{Diagnostic, DiagnosticSeverity, DiagnosticTag, NumberOrString};

use super::View;

const SOURCE: &str = "tinybasic";

impl View<'_> {
    pub(crate) fn diagnostics(self) -> Vec<Diagnostic> {
        let unknown = self.understood.unknown_name.as_ref().map(|problem| {
            let message = format!("the commands cannot read this file: {problem}");
            self.about_dialect(DiagnosticSeverity::ERROR, "unknown-dialect", message)
        });
        let findings = self.findings();
        findings.iter().map(|it| self.diagnostic(it)).chain(unknown).chain(self.doubt()).collect()
    }

    /// A hint that the guessed dialect has rivals, worded as the commands word it.
    pub(super) fn doubt(self) -> Option<Diagnostic> {
        let message = self.understood.choice.doubt("this file")?;
        Some(self.about_dialect(DiagnosticSeverity::HINT, "doubtful-dialect", message))
    }

    fn about_dialect(
        self,
        severity: DiagnosticSeverity,
        code: &str,
        message: String,
    ) -> Diagnostic {
        let first_line = self.analysis.lines().next().map(|line| line.range());
        Diagnostic {
            range: self.text.range(first_line.unwrap_or_default()),
            severity: Some(severity),
            code: Some(NumberOrString::String(code.into())),
            source: Some(SOURCE.into()),
            message,
            ..Default::default()
        }
    }

    pub(super) fn findings(self) -> Vec<analysis::Diagnostic> {
        self.understood.settings.diagnostics(self.analysis, &self.understood.choice)
    }

    pub(super) fn diagnostic(self, finding: &analysis::Diagnostic) -> Diagnostic {
        let fades = self.abilities.faded_diagnostics && finding.code == Code::UnreachableLine;
        Diagnostic {
            range: self.text.range(finding.range),
            severity: Some(match finding.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                _ => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(finding.code.name().into())),
            source: Some(SOURCE.into()),
            message: finding.message.clone(),
            tags: fades.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    }
}
