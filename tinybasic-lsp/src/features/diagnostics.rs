use tinybasic_core::analysis::{self, Code, Severity};
use tower_lsp::lsp_types::{Diagnostic, DiagnosticSeverity, DiagnosticTag, NumberOrString};

use super::View;

impl View<'_> {
    pub(crate) fn diagnostics(self) -> Vec<Diagnostic> {
        self.findings().iter().map(|finding| self.diagnostic(finding)).collect()
    }

    pub(super) fn findings(self) -> Vec<analysis::Diagnostic> {
        self.understood.settings.diagnostics(self.analysis)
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
            source: Some("tinybasic".into()),
            message: finding.message.clone(),
            tags: fades.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    }
}
