//! Client libraries that were written for other solvers, with nothing changed but the program's name.

use easy_smt::{ContextBuilder, Response};
use rsmt2::parse::{ExprParser, IdentParser, ModelParser, SymParser, ValueParser};
use rsmt2::{SmtConf, SmtRes, Solver};

use crate::process::BINARY;

#[test]
fn easy_smt_holds_a_dialogue() -> std::io::Result<()> {
    for flags in [
        ["-smt2", "-in", "-v:0", "--check-models"],
        ["--quiet", "--lang=smt2", "--incremental", "--check-models"],
    ] {
        let mut smt = ContextBuilder::new().solver(BINARY).solver_args(flags).build()?;
        smt.set_option(":produce-unsat-cores", smt.true_())?;
        smt.set_logic("QF_UFLIA")?;
        let x = smt.declare_const("x", smt.int_sort())?;
        let f = smt.declare_fun("f", vec![smt.int_sort()], smt.int_sort())?;
        let (one, two) = (smt.numeral(1), smt.numeral(2));
        let [f_x, f_one, f_two] = [x, one, two].map(|argument| smt.list(vec![f, argument]));
        smt.assert(smt.and(smt.lte(one, x), smt.lte(x, two)))?;
        smt.assert(smt.named("above", smt.gt(f_x, f_one)))?;

        smt.push()?;
        smt.assert(smt.named("below", smt.lt(f_x, f_two)))?;
        assert_eq!(smt.check()?, Response::Unsat);
        let core = smt.get_unsat_core()?;
        assert_eq!(smt.display(core).to_string(), "(above below)");
        smt.pop()?;

        assert!(smt.assert(x).is_err());
        assert_eq!(smt.check_assuming([smt.eq(x, one)])?, Response::Unsat);
        assert_eq!(smt.check()?, Response::Sat);
        assert_eq!(smt.get_value(vec![x])?, [(x, two)]);
        let model = smt.get_model()?;
        assert_eq!(smt.get_list(model).map(<[_]>::len), Some(2));
        smt.exit()?;
    }
    Ok(())
}

/// Leaves every piece of a reply as text.
#[derive(Clone, Copy)]
struct Text;

impl IdentParser<String, String, &str> for Text {
    fn parse_ident(self, input: &str) -> SmtRes<String> {
        Ok(input.to_owned())
    }

    fn parse_type(self, input: &str) -> SmtRes<String> {
        Ok(input.to_owned())
    }
}

impl ModelParser<String, String, String, &str> for Text {
    fn parse_value(self, input: &str, _: &String, _: &[(String, String)], _: &String) -> SmtRes<String> {
        Ok(input.to_owned())
    }
}

impl ValueParser<String, &str> for Text {
    fn parse_value(self, input: &str) -> SmtRes<String> {
        Ok(input.to_owned())
    }
}

impl ExprParser<String, (), &str> for Text {
    fn parse_expr(self, input: &str, (): ()) -> SmtRes<String> {
        Ok(input.to_owned())
    }
}

impl SymParser<String, &str> for Text {
    fn parse_sym(self, input: &str) -> SmtRes<String> {
        Ok(input.to_owned())
    }
}

#[test]
fn rsmt2_holds_a_dialogue_in_the_style_of_each_peer() -> SmtRes<()> {
    for mut configuration in [SmtConf::z3(""), SmtConf::cvc4(""), SmtConf::yices_2("")] {
        configuration.cmd(BINARY).option("--check-models");
        configuration.models();
        configuration.incremental();
        configuration.unsat_cores();
        configuration.check_success();
        let mut solver = Solver::new(configuration, Text)?;
        solver.declare_const("x", "Int")?;
        solver.declare_fun("f", ["Int"], "Int")?;
        solver.assert("(and (<= (- 2) x (- 1)) (> (f x) (f (- 1))))")?;

        solver.push(1)?;
        solver.named_assert("below", "(< (f x) (f (- 2)))")?;
        assert!(!solver.check_sat()?);
        assert_eq!(solver.get_unsat_core::<String>()?, ["below"]);
        solver.pop(1)?;

        assert!(solver.check_sat()?);
        assert_eq!(solver.get_values(["x"])?, [("x".to_owned(), "(- 2)".to_owned())]);
        let model = solver.get_model()?;
        let shapes: Vec<_> = model.iter().map(|(name, parameters, ..)| (&**name, parameters.len())).collect();
        assert_eq!(shapes, [("x", 0), ("f", 1)]);

        solver.reset()?;
        solver.declare_const("x", "Bool")?;
        assert!(solver.check_sat()?);
        solver.kill()?;
    }
    Ok(())
}
