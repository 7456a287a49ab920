//! The elements under `<constraints>`.

use std::sync::Arc;

use super::Reader;
use super::expression::{Expression, Op};
use super::terms::{Arguments, Scanner};
use super::text::{self, spend};
use super::xml::{Element, Fault};
use crate::csp::domains::Var;
use crate::csp::input::excerpt;
use crate::csp::problem::{Rule, Tuples};

type Terms = Vec<Expression>;

/// One more than the highest numbered parameter in a template.
fn parameters(template: &Element<'_>) -> usize {
    let numbered = |rest: &str| {
        rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())].parse::<u32>().ok()
    };
    let own =
        template.text.split('%').skip(1).filter_map(numbered).map(|number| number as usize + 1);
    own.chain(template.children.iter().map(parameters)).max().unwrap_or(0)
}

fn columns(rows: &[Terms]) -> Vec<Terms> {
    (0..rows.first().map_or(0, Vec::len))
        .map(|at| rows.iter().map(|row| row[at].clone()).collect())
        .collect()
}

fn order_of(element: &Element<'_>) -> Result<Op, Fault> {
    let operator = element.required("operator")?;
    match Op::named(operator.text.trim()) {
        Some((op @ (Op::Lt | Op::Le | Op::Ge | Op::Gt), ..)) => Ok(op),
        _ => Err(operator.fault("the operator must be lt, le, ge or gt")),
    }
}

impl Reader {
    pub(super) fn block(
        &mut self,
        element: &Element<'_>,
        arguments: Arguments<'_>,
    ) -> Result<(), Fault> {
        element.expect_no_text()?;
        element.children.iter().try_for_each(|child| match child.name {
            "block" => child.expect_attributes(&[]).and_then(|()| self.block(child, arguments)),
            "group" => self.group(child),
            "slide" => self.slide(child),
            _ => self.constraint(child, arguments),
        })
    }

    fn constraint(&mut self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<(), Fault> {
        type Read = fn(&mut Reader, &Element<'_>, Arguments<'_>) -> Result<(), Fault>;
        let (read, parts, repeatable): (Read, &[&str], _) = match element.name {
            "intension" => (Reader::intension, &["function"], ""),
            "extension" => (Reader::extension, &["list", "supports", "conflicts"], ""),
            "allDifferent" => (Reader::all_different, &["list", "matrix", "except"], ""),
            "allEqual" => (Reader::all_equal, &["list"], ""),
            "sum" => (Reader::sum, &["list", "coeffs", "condition"], ""),
            "ordered" => (Reader::ordered, &["list", "lengths", "operator"], ""),
            "lex" => (Reader::lex, &["list", "matrix", "operator"], "list"),
            "noOverlap" => (Reader::no_overlap, &["origins", "lengths"], ""),
            "instantiation" => (Reader::instantiation, &["list", "values"], ""),
            _ => return Err(element.unsupported()),
        };
        element.expect_attributes(&["zeroIgnored"])?;
        element.expect_parts(parts, repeatable)?;
        read(self, element, arguments)
    }

    fn group(&mut self, element: &Element<'_>) -> Result<(), Fault> {
        element.expect_attributes(&[])?;
        element.expect_no_text()?;
        let [template, rows @ ..] = &element.children[..] else {
            return Err(element.fault("<group> needs a constraint"));
        };
        if rows.is_empty() {
            return self.constraint(template, Arguments::default());
        }
        let rest = parameters(template);
        for row in rows {
            if let Some(other) = row.children.first().or((row.name != "args").then_some(row)) {
                return Err(other.unsupported());
            }
            let all = self.terms(row, Arguments::default())?;
            self.constraint(template, Arguments { all: &all, rest })?;
        }
        Ok(())
    }

    /// A template applied to each window of a list.
    fn slide(&mut self, element: &Element<'_>) -> Result<(), Fault> {
        element.expect_attributes(&["circular"])?;
        let [list @ Element { name: "list", .. }, template] = &element.children[..] else {
            return Err(element.fault("<slide> is supported with one <list> and one constraint"));
        };
        list.expect_attributes(&["offset", "collect"])?;
        let count = |name: &str, default: usize| {
            let count = list
                .attribute(name)
                .map_or(Some(default), |text| text.parse().ok())
                .filter(|&count| count > 0);
            count.ok_or_else(|| list.fault(format!("`{name}` must be a number above 0")))
        };
        let rest = parameters(template);
        let (width, offset) = (count("collect", rest)?.max(rest), count("offset", 1)?);
        let terms = self.terms(list, Arguments::default())?;
        let circular = element.attribute("circular") == Some("true");
        for start in
            (0..if circular { terms.len() } else { (terms.len() + 1).saturating_sub(width) })
                .step_by(offset)
        {
            spend(&self.spent, width).map_err(|message| list.fault(message))?;
            let all: Terms =
                (0..width).map(|at| terms[(start + at) % terms.len()].clone()).collect();
            self.constraint(template, Arguments { all: &all, rest })?;
        }
        Ok(())
    }

    fn scan(&self, text: &str, arguments: Arguments<'_>) -> Result<Terms, String> {
        Scanner { names: &self.names, arguments, spent: &self.spent }.terms(text)
    }

    fn terms(&self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<Terms, Fault> {
        self.scan(&element.text, arguments).map_err(|message| element.fault(message))
    }

    /// The terms of the element's `<list>`, or of its own text.
    fn list(&self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<Terms, Fault> {
        self.terms(
            if element.children.is_empty() { element } else { element.required("list")? },
            arguments,
        )
    }

    /// The terms of a part that needs exactly `len` of them.
    fn exactly(
        &self,
        part: &Element<'_>,
        arguments: Arguments<'_>,
        len: usize,
    ) -> Result<Terms, Fault> {
        let terms = self.terms(part, arguments)?;
        match terms.len() {
            found if found == len => Ok(terms),
            found => {
                Err(part
                    .fault(format!("<{}> has {found} entries where {len} are needed", part.name)))
            }
        }
    }

    fn matrix(&self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<Vec<Terms>, Fault> {
        let at = |message| element.fault(message);
        let text = element.text.trim();
        let rows: Vec<Terms> = if text.starts_with('(') {
            text::rows(text)
                .map(|row| self.scan(row?, arguments))
                .collect::<Result<_, _>>()
                .map_err(at)?
        } else {
            let (cells, shape) = self.names.select(text, &self.spent).map_err(at)?;
            let [_, width] = shape[..] else {
                return Err(element.fault("a matrix needs two dimensions"));
            };
            let row = |cells: &[Option<Var>]| {
                cells.iter().flatten().map(|var| Expression::Variable(var.index())).collect()
            };
            cells.chunks(width).map(row).collect()
        };
        let is_even = rows.windows(2).all(|pair| pair[0].len() == pair[1].len());
        if is_even {
            Ok(rows)
        } else {
            Err(element.fault("the rows of a matrix must be equally long"))
        }
    }

    fn scope(&mut self, element: &Element<'_>, terms: Terms) -> Result<Vec<Var>, Fault> {
        terms
            .into_iter()
            .map(|term| self.variable_for(term).map_err(|message| element.fault(message)))
            .collect()
    }

    fn require_all(
        &mut self,
        element: &Element<'_>,
        all: impl IntoIterator<Item = Expression>,
    ) -> Result<(), Fault> {
        all.into_iter()
            .try_for_each(|expression| self.require(expression))
            .map_err(|message| element.fault(message))
    }

    /// Requires something of each pair of `len` things, if there are not too many pairs.
    fn require_pairs(
        &mut self,
        element: &Element<'_>,
        len: usize,
        each: impl Fn(usize, usize) -> Expression,
    ) -> Result<(), Fault> {
        let size =
            if len > 1 { (0..len).map(|at| each(at, (at + 1) % len).nodes()).sum() } else { 0 };
        spend(&self.spent, (len / 2).saturating_mul(size))
            .map_err(|message| element.fault(message))?;
        self.require_all(
            element,
            (0..len).flat_map(|b| (0..b).map(move |a| (a, b))).map(|(a, b)| each(a, b)),
        )
    }

    fn intension(&mut self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<(), Fault> {
        let expression =
            self.exactly(element.child("function").unwrap_or(element), arguments, 1)?;
        self.require_all(element, expression)
    }

    fn extension(&mut self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<(), Fault> {
        let terms = self.terms(element.required("list")?, arguments)?;
        let scope = self.scope(element, terms)?;
        let (table, allowed) = match (element.child("supports"), element.child("conflicts")) {
            (Some(table), None) if !scope.is_empty() => (table, true),
            (None, Some(table)) if !scope.is_empty() => (table, false),
            _ => {
                return Err(element
                    .fault("<extension> needs variables, and either <supports> or <conflicts>"));
            }
        };
        let key = (table.offset, scope.len());
        if !self.tables.contains_key(&key) {
            let numbers =
                text::tuples(&table.text, scope.len()).map_err(|message| table.fault(message))?;
            // Ranges are the only way for a table to be much larger than its text.
            spend(&self.spent, numbers.len().saturating_sub(table.text.len()))
                .map_err(|message| table.fault(message))?;
            self.tables
                .insert(key, Arc::new(Rule::Table(Tuples::new(scope.len(), &numbers, allowed))));
        }
        self.problem.add(scope, self.tables[&key].clone());
        Ok(())
    }

    fn all_different(
        &mut self,
        element: &Element<'_>,
        arguments: Arguments<'_>,
    ) -> Result<(), Fault> {
        let lists = match (element.child("matrix"), element.child("list")) {
            (Some(_), Some(list)) => {
                return Err(list.fault("<allDifferent> takes a <list> or a <matrix>, not both"));
            }
            (Some(matrix), None) => {
                self.matrix(matrix, arguments).map(|rows| [columns(&rows), rows].concat())?
            }
            (None, _) => vec![self.list(element, arguments)?],
        };
        let except =
            element.child("except").map(|except| self.terms(except, arguments)).transpose()?;
        for terms in lists {
            if let Some(except) = &except {
                self.require_pairs(element, terms.len(), |a, b| {
                    let excepted = Expression::Call(Op::In, [&terms[a..=a], except].concat());
                    Expression::binary(
                        Op::Or,
                        Expression::binary(Op::Ne, terms[a].clone(), terms[b].clone()),
                        excepted,
                    )
                })?;
            } else {
                let scope = self.scope(element, terms)?;
                self.problem.all_different(&scope);
            }
        }
        Ok(())
    }

    fn all_equal(&mut self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<(), Fault> {
        let terms = self.list(element, arguments)?;
        self.require_all(
            element,
            terms.windows(2).map(|pair| Expression::Call(Op::Eq, pair.to_vec())),
        )
    }

    fn instantiation(
        &mut self,
        element: &Element<'_>,
        arguments: Arguments<'_>,
    ) -> Result<(), Fault> {
        let terms = self.list(element, arguments)?;
        let values = self.exactly(element.required("values")?, arguments, terms.len())?;
        self.require_all(
            element,
            terms
                .into_iter()
                .zip(values)
                .map(|(term, value)| Expression::binary(Op::Eq, term, value)),
        )
    }

    fn ordered(&mut self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<(), Fault> {
        let (terms, op) = (self.list(element, arguments)?, order_of(element)?);
        let gaps = terms.len().saturating_sub(1);
        let lengths = match element.child("lengths") {
            Some(lengths) => self.exactly(lengths, arguments, gaps)?,
            None => vec![Expression::Number(0); gaps],
        };
        let step = |(pair, length): (&[Expression], _)| {
            Expression::binary(
                op,
                Expression::binary(Op::Add, pair[0].clone(), length),
                pair[1].clone(),
            )
        };
        self.require_all(element, terms.windows(2).zip(lengths).map(step))
    }

    fn sum(&mut self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<(), Fault> {
        let mut terms = self.list(element, arguments)?;
        if let Some(coefficients) = element.child("coeffs") {
            let coefficients = self.exactly(coefficients, arguments, terms.len())?;
            terms = terms
                .into_iter()
                .zip(coefficients)
                .map(|(term, by)| Expression::binary(Op::Mul, term, by))
                .collect();
        }
        terms.push(Expression::Number(0));
        let condition = element.required("condition")?;
        self.condition(Expression::Call(Op::Add, terms), &condition.text, arguments)
            .map_err(|message| condition.fault(message))
    }

    /// Requires a condition such as `(le,10)`, `(eq,y)`, `(in,2..5)` or `(notin,{1,3})` of a sum.
    fn condition(
        &mut self,
        sum: Expression,
        text: &str,
        arguments: Arguments<'_>,
    ) -> Result<(), String> {
        let malformed = || format!("`{}` is not a condition such as (le,10)", excerpt(text));
        let inside = text
            .trim()
            .strip_prefix('(')
            .and_then(|text| text.strip_suffix(')'))
            .ok_or_else(malformed)?;
        let (name, operand) = inside.split_once(',').ok_or_else(malformed)?;
        match Op::named(name.trim()).ok_or_else(malformed)?.0 {
            op @ (Op::In | Op::NotIn) if operand.contains("..") => {
                let (low, high) = text::range(operand)?.into_inner();
                let (low, high) = (Expression::Number(low), Expression::Number(high));
                if op == Op::In {
                    self.compare_sums(&sum, Op::Ge, &low)?;
                    return self.compare_sums(&sum, Op::Le, &high);
                }
                let below = Expression::binary(Op::Lt, sum.clone(), low);
                self.require(Expression::binary(
                    Op::Or,
                    below,
                    Expression::binary(Op::Gt, sum, high),
                ))
            }
            op @ (Op::In | Op::NotIn) => {
                let members = self.scan(
                    operand.trim().trim_start_matches('{').trim_end_matches('}'),
                    arguments,
                )?;
                self.require(Expression::Call(op, [vec![sum], members].concat()))
            }
            op @ (Op::Lt | Op::Le | Op::Ge | Op::Gt | Op::Eq | Op::Ne) => {
                match &self.scan(operand, arguments)?[..] {
                    [limit] => self.compare_sums(&sum, op, limit),
                    _ => Err(malformed()),
                }
            }
            _ => Err(malformed()),
        }
    }

    fn lex(&mut self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<(), Fault> {
        let op = order_of(element)?;
        let lists = element.children.iter().filter(|child| child.name == "list");
        let mut chains =
            vec![lists.map(|list| self.terms(list, arguments)).collect::<Result<Vec<_>, _>>()?];
        if let Some(matrix) = element.child("matrix") {
            let rows = self.matrix(matrix, arguments)?;
            chains.extend([columns(&rows), rows]);
        }
        let rule = Arc::new(Rule::Lex { strict: matches!(op, Op::Lt | Op::Gt) });
        for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
            if pair[0].len() != pair[1].len() {
                return Err(element.fault("the lists of <lex> must be equally long"));
            }
            let (earlier, later) = if matches!(op, Op::Lt | Op::Le) {
                (&pair[0], &pair[1])
            } else {
                (&pair[1], &pair[0])
            };
            let scope = self.scope(element, [&earlier[..], later].concat())?;
            self.problem.add(scope, rule.clone());
        }
        Ok(())
    }

    fn no_overlap(&mut self, element: &Element<'_>, arguments: Arguments<'_>) -> Result<(), Fault> {
        let origins = element.required("origins")?;
        if origins.text.trim_start().starts_with('(') {
            return Err(origins.fault("<noOverlap> is supported in one dimension only"));
        }
        let origins = self.terms(origins, arguments)?;
        let lengths = self.exactly(element.required("lengths")?, arguments, origins.len())?;
        let zero_ignored = element.attribute("zeroIgnored") != Some("false");
        let before = |a: usize, b: usize| {
            let end = Expression::binary(Op::Add, origins[a].clone(), lengths[a].clone());
            Expression::binary(Op::Le, end, origins[b].clone())
        };
        let is_empty = |at: usize| {
            let may_be = zero_ignored && !matches!(lengths[at], Expression::Number(1..));
            may_be.then(|| Expression::binary(Op::Eq, lengths[at].clone(), Expression::Number(0)))
        };
        self.require_pairs(element, origins.len(), |a, b| {
            Expression::Call(
                Op::Or,
                [before(a, b), before(b, a)]
                    .into_iter()
                    .chain(is_empty(a))
                    .chain(is_empty(b))
                    .collect(),
            )
        })
    }
}
