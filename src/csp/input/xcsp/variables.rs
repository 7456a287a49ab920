//! The `<variables>` of an XCSP3 file, and the references to them: `x`, `y[2][0..3]`, `y[][1]`.

use std::cell::Cell;
use std::fmt::Write as _;

use rustc_hash::FxHashMap;

use super::Reader;
use super::text::{self, spend};
use super::xml::{Element, Fault};
use crate::csp::domains::Var;
use crate::csp::input::{MAX_VALUES, MAX_VARIABLES, excerpt};
use crate::csp::problem::Numbers;

/// A single variable is an array of no dimensions. A cell without a domain is no variable.
struct Array {
    shape: Vec<usize>,
    cells: Vec<Option<Var>>,
}

#[derive(Default)]
pub(super) struct Names(FxHashMap<String, Array>);

impl Names {
    /// The cells that a reference stands for, and the lengths of its dimensions that are not one
    /// index.
    pub(super) fn select(
        &self,
        word: &str,
        spent: &Cell<usize>,
    ) -> Result<(Vec<Option<Var>>, Vec<usize>), String> {
        let name = &word[..word.find('[').unwrap_or(word.len())];
        let array =
            self.0.get(name).ok_or_else(|| format!("there is no variable `{}`", excerpt(name)))?;
        let (cells, shape) = locate(word, &array.shape)?;
        spend(spent, cells.len())?;
        Ok((cells.into_iter().map(|cell| array.cells[cell]).collect(), shape))
    }
}

/// What stands in each pair of brackets of `[…][…]`.
fn indices(text: &str) -> Option<Vec<&str>> {
    text.split_inclusive(']').map(|part| part.strip_prefix('[')?.strip_suffix(']')).collect()
}

/// Like [`Names::select`], with each cell as its place in an array of this shape.
fn locate(word: &str, shape: &[usize]) -> Result<(Vec<usize>, Vec<usize>), String> {
    let indices = indices(&word[word.find('[').unwrap_or(word.len())..])
        .filter(|indices| indices.len() == shape.len());
    let indices = indices
        .ok_or_else(|| format!("`{}` needs {} indices in brackets", excerpt(word), shape.len()))?;
    let (mut cells, mut kept) = (vec![0], Vec::new());
    for (index, &len) in indices.into_iter().zip(shape) {
        let (low, high) =
            if index.is_empty() { (0, len as i64 - 1) } else { text::range(index)?.into_inner() };
        if low < 0 || high >= len as i64 {
            return Err(format!("`{}` lies outside its array", excerpt(word)));
        }
        let range = low as usize..high as usize + 1;
        kept.extend((index.is_empty() || index.contains("..")).then_some(range.len()));
        cells = cells
            .into_iter()
            .flat_map(|cell| range.clone().map(move |at| cell * len + at))
            .collect();
    }
    Ok((cells, kept))
}

fn shape_of(size: &str) -> Result<Vec<usize>, String> {
    let lengths = indices(size.trim()).and_then(|lengths| {
        lengths.iter().map(|len| len.parse().ok().filter(|&len| len > 0)).collect()
    });
    let shape = lengths.filter(|shape: &Vec<usize>| (1..=16).contains(&shape.len()));
    shape.ok_or_else(|| format!("an array needs a size such as [3][4], not `{}`", excerpt(size)))
}

impl Reader {
    pub(super) fn declare(&mut self, element: &Element<'_>) -> Result<(), Fault> {
        let at = |message| element.fault(message);
        let shape = match element.name {
            "var" => Vec::new(),
            "array" => shape_of(element.attribute("size").unwrap_or_default()).map_err(at)?,
            _ => return Err(element.unsupported()),
        };
        element.expect_attributes(&["size", "as", "type"])?;
        element.expect_parts(&["domain"], "domain")?;
        if let Some(kind) = element.attribute("type").filter(|&kind| kind != "integer") {
            return Err(at(format!("variables of type `{}` are not supported", excerpt(kind))));
        }
        let name = element.attribute("id").unwrap_or_default();
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.len() <= 100
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !is_name || self.names.0.contains_key(name) {
            return Err(at(format!(
                "the id `{}` is used twice, or is not a letter followed by letters and digits",
                excerpt(name)
            )));
        }
        let cells = shape.iter().copied().fold(1, usize::saturating_mul);
        self.reserve(cells, 0).map_err(at)?;
        let mut array = Array { cells: Vec::with_capacity(cells), shape };
        for (cell, domain) in self.domains_of(element, &array.shape, cells)?.into_iter().enumerate()
        {
            if let Some(domain) = &domain {
                self.reserve(0, domain.len()).map_err(at)?;
                write_name(&mut self.listed, name, &array.shape, cell);
            }
            array.cells.push(domain.map(|domain| self.problem.variable_over(&domain)));
        }
        self.names.0.insert(name.to_owned(), array);
        Ok(())
    }

    /// Counts variables and values against their limits.
    pub(super) fn reserve(&mut self, variables: usize, values: usize) -> Result<(), String> {
        (self.variables, self.values) =
            (self.variables.saturating_add(variables), self.values + values);
        if self.variables > MAX_VARIABLES || self.values > MAX_VALUES {
            return Err(format!(
                "the problem is too large: the limits are {MAX_VARIABLES} variables and \
                 {MAX_VALUES} values"
            ));
        }
        Ok(())
    }

    fn domains_of(
        &mut self,
        element: &Element<'_>,
        shape: &[usize],
        cells: usize,
    ) -> Result<Vec<Option<Numbers>>, Fault> {
        if let Some(model) = element.attribute("as") {
            let model = self
                .names
                .0
                .get(model)
                .filter(|model| model.cells.len() == cells || model.shape.is_empty());
            let model = model.ok_or_else(|| {
                element.fault("`as` must name an earlier variable, or an array of the same size")
            })?;
            let domain = |cell: &Option<Var>| cell.map(|var| self.problem.numbers(var).clone());
            return Ok(model.cells.iter().cycle().take(cells).map(domain).collect());
        }
        if element.children.is_empty() {
            return Ok(vec![Some(self.domain(element)?); cells]);
        }
        let mut domains = vec![None; cells];
        for part in &element.children {
            let domain = self.domain(part)?;
            for word in part.attribute("for").unwrap_or_default().split_whitespace() {
                let chosen = if word == "others" {
                    Ok((0..cells).collect())
                } else {
                    locate(word, shape).map(|(cells, _)| cells)
                };
                let chosen = chosen.and_then(|chosen: Vec<usize>| {
                    spend(&self.spent, chosen.len()).map(|()| chosen)
                });
                for cell in chosen.map_err(|message| part.fault(message))? {
                    domains[cell].get_or_insert_with(|| domain.clone());
                }
            }
        }
        Ok(domains)
    }

    fn domain(&mut self, element: &Element<'_>) -> Result<Numbers, Fault> {
        let values = text::values(&element.text)
            .and_then(|values| spend(&self.spent, values.len()).map(|()| values));
        match values.map_err(|message| element.fault(message))? {
            values if values.is_empty() => Err(element.fault("the domain is empty")),
            values => Ok(self.problem.domain(values)),
        }
    }
}

fn write_name(list: &mut String, name: &str, shape: &[usize], cell: usize) {
    list.extend([if list.is_empty() { "" } else { " " }, name]);
    let mut stride: usize = shape.iter().product();
    for len in shape {
        stride /= len;
        let _ = write!(list, "[{}]", cell / stride % len);
    }
}
