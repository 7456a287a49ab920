//! Reads satisfaction problems in XCSP3. Whatever it does not understand it refuses by name, and
//! never skips.

mod constraints;
mod expression;
mod post;
mod terms;
mod text;
mod variables;
mod xml;

use std::cell::Cell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::expression::Expression;
use self::terms::Arguments;
use self::variables::Names;
use self::xml::{Element, Fault};
use super::{Instance, ReadError, excerpt};
use crate::csp::problem::{Problem, Rule};

#[derive(Default)]
struct Reader {
    problem: Problem,
    names: Names,
    /// The names of the declared variables, in their order.
    listed: String,
    /// What counts against the limits on size.
    variables: usize,
    values: usize,
    spent: Cell<usize>,
    /// Rules that constraints share, so that each is compiled once: by expression, by the offset
    /// and arity of a table, and by the coefficients and bounds of a sum.
    predicates: FxHashMap<Expression, Arc<Rule>>,
    tables: FxHashMap<(usize, usize), Arc<Rule>>,
    sums: FxHashMap<(Vec<i64>, i64, i64), Arc<Rule>>,
}

pub(crate) fn read(source: &str) -> Result<Instance, ReadError> {
    xml::parse(source).and_then(|root| Reader::default().instance(&root)).map_err(
        |(offset, message)| {
            let line = 1 + source.bytes().take(offset).filter(|&byte| byte == b'\n').count();
            ReadError { line, message }
        },
    )
}

impl Reader {
    fn instance(mut self, root: &Element<'_>) -> Result<Instance, Fault> {
        if root.name != "instance"
            || root.attribute("format").is_some_and(|format| format != "XCSP3")
        {
            return Err(
                root.fault("this is not XCSP3: it must start with <instance format=\"XCSP3\">")
            );
        }
        // Annotations are advice to a search, and change no answer.
        if let Some(other) = root
            .children
            .iter()
            .find(|part| !["variables", "constraints", "annotations"].contains(&part.name))
        {
            return Err(other.unsupported());
        }
        if let Some(kind) = root.attribute("type").filter(|&kind| kind != "CSP") {
            return Err(root.fault(format!(
                "problems of type `{}` are not supported, only CSP",
                excerpt(kind)
            )));
        }
        root.required("variables")?;
        for part in root.children.iter().filter(|part| part.name == "variables") {
            part.expect_no_text()?;
            part.children.iter().try_for_each(|element| self.declare(element))?;
        }
        let named = self.problem.domains.len();
        for part in root.children.iter().filter(|part| part.name == "constraints") {
            self.block(part, Arguments::default())?;
        }
        Ok(Instance { problem: self.problem, names: self.listed, named, warnings: Vec::new() })
    }
}
