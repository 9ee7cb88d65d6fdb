//! The `get-` commands for evidence and information.

use entente_logic::{Budget, Language, TermId, ValueId};
use entente_smtlib::{Partition, SourceTerm, print};

use super::reply::{Fault, Reply};
use super::{Interpreter, Mode};
use crate::{Measure, Solver};

impl Interpreter<'_, '_> {
    pub(super) fn model(&mut self) -> Result<Reply, Fault> {
        let mut open: Vec<_> = self.solver.context.language.signature.functions().collect();
        open.retain(|&function| self.solver.owner(function).is_none());
        let (budget, notation) = (self.printing_budget(), self.solver.context.options().script.notation());
        let (language, model) = self.solver.context.model()?;
        Ok(Reply::Text(print::model(language, model, open, notation, &budget)?))
    }

    pub(super) fn values(&mut self, asked: &[SourceTerm]) -> Result<Reply, Fault> {
        let values = self.solver.evaluate(&asked.iter().map(|each| each.term).collect::<Vec<_>>())?;
        let (budget, notation) = (self.printing_budget(), self.solver.context.options().script.notation());
        let (Language { signature, terms }, model) = self.solver.context.model()?;
        let pairs = asked.iter().zip(values).map(|(SourceTerm { term, text }, value)| {
            let value = print::value(signature, &model.values, value, terms.sort(*term), notation, &budget)?;
            Ok(format!("({text} {value})"))
        });
        Ok(Reply::list(pairs.collect::<Result<Vec<_>, Fault>>()?))
    }

    /// A reply can be far larger than what is stored, so writing it has the limits of a query.
    fn printing_budget(&self) -> Budget {
        self.solver.context.budget()
    }

    pub(super) fn assignment(&mut self) -> Result<Reply, Fault> {
        let Solver { context, environment, .. } = &mut *self.solver;
        let (names, formulas): (Vec<String>, Vec<TermId>) = environment
            .named_formulas(&context.language)
            .map(|(name, formula)| (print::symbol(name).to_string(), formula))
            .unzip();
        let values = self.solver.evaluate(&formulas)?;
        Ok(Reply::list(
            names.iter().zip(values).map(|(name, value)| format!("({name} {})", value == ValueId::TRUE)),
        ))
    }

    pub(super) fn unsat_core(&mut self) -> Result<Reply, Fault> {
        if !self.may_shrink_core() {
            return Ok(Reply::Farewell);
        }
        Ok(Reply::list(self.solver.assertions_at_fault()?.into_iter().map(print::symbol)))
    }

    pub(super) fn unsat_assumptions(&mut self) -> Result<Reply, Fault> {
        if !self.may_shrink_core() {
            return Ok(Reply::Farewell);
        }
        let failed = self.solver.assumptions_at_fault()?;
        let budget = self.printing_budget();
        let texts = failed.iter().map(|assumption| assumption.show(&self.solver.context.language, &budget));
        Ok(Reply::list(texts.collect::<Result<Vec<_>, _>>()?))
    }

    pub(super) fn interpolants(&mut self, tree: &[Partition]) -> Result<Reply, Fault> {
        if !self.show_replies_so_far() {
            return Ok(Reply::Farewell);
        }
        let found = self.solver.context.interpolants(tree)?;
        let (budget, language) = (self.printing_budget(), &self.solver.context.language);
        let text = |interpolant| match self.solver.environment.hidden_operator(language, interpolant) {
            Some(name) => {
                Err(Fault::Refused(format!("an interpolant needs {name}, which the script has redefined")))
            }
            None => Ok(print::term_within(&language.signature, &language.terms, interpolant, &budget)?),
        };
        Ok(Reply::column(found.into_iter().map(text).collect::<Result<Vec<_>, _>>()?))
    }

    /// Building a proof may take as long as the search, so the replies so far go out first.
    pub(super) fn proof(&mut self) -> Result<Reply, Fault> {
        if !self.show_replies_so_far() {
            return Ok(Reply::Farewell);
        }
        Ok(Reply::Text(self.solver.context.proof_text()?))
    }

    /// Shrinking a core is a search, so the replies so far go out first.
    fn may_shrink_core(&mut self) -> bool {
        !self.solver.context.options().query.minimal_unsat_cores || self.show_replies_so_far()
    }

    pub(super) fn assertions(&self) -> Result<Reply, Fault> {
        let (Solver { context, script, .. }, budget) = (&*self.solver, self.printing_budget());
        let texts = script.assertions.iter().map(|(_, assertion)| assertion.show(&context.language, &budget));
        Ok(Reply::column(texts.collect::<Result<Vec<_>, _>>()?))
    }

    pub(super) fn info(&self, keyword: &str) -> Reply {
        let value = match keyword {
            "name" => print::string("Entente"),
            "version" => print::string(env!("CARGO_PKG_VERSION")),
            "authors" => print::string("The Entente developers"),
            "error-behavior" if self.mode == Mode::Script => "immediate-exit".to_owned(),
            "error-behavior" => "continued-execution".to_owned(),
            "assertion-stack-levels" => self.solver.environment.depth().to_string(),
            // Some clients ask after every query, so having no reason is no error.
            "reason-unknown" => {
                self.solver.script.reason_unknown.map_or(print::string(""), |reason| reason.to_string())
            }
            "all-statistics" => return self.statistics(),
            _ => return Reply::unknown_keyword("the information", keyword),
        };
        Reply::Text(format!("(:{keyword} {value})"))
    }

    fn statistics(&self) -> Reply {
        Reply::column(self.solver.statistics().entries().map(|(group, name, measure)| match measure {
            Measure::Count(count) => format!(":{group}.{name} {count}"),
            Measure::Time(time) => format!(":{group}.{name} {:.6}", time.as_secs_f64()),
        }))
    }
}
