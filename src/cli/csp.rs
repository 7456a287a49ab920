//! `horarium csp`: the constraint engine alone, with the output of the XCSP3 competition.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use super::terminal::{exit_code, refuse, warn};
use crate::csp::input::families::Family;
use crate::csp::input::{Instance, MAX_FILE_BYTES, dimacs, xcsp};
use crate::csp::{
    Answer, Consistency, Method, NonBinary, Report, RevisionOrder, Settings, VariableOrder,
};
use crate::export::Status;

const ADVANCED: &str = "Advanced";
const DEFAULT_TIME: Duration = Duration::from_secs(60);

#[derive(clap::Args)]
pub(super) struct Args {
    /// An XCSP3 file, or a DIMACS graph together with --colours
    #[arg(required_unless_present = "generate", conflicts_with = "generate")]
    file: Option<PathBuf>,
    /// Colour the graph with K colours
    #[arg(long, alias = "colors", value_name = "K", conflicts_with = "generate")]
    colours: Option<usize>,
    /// Generate the problem: model-b:VARIABLES,VALUES,CONSTRAINTS,NOGOODS, queens:N,
    /// queens:ROWS,COLUMNS, map:N, qwh:ORDER,HOLES, qcp:ORDER,FILLED or queens-knights:N,KNIGHTS
    #[arg(long, value_name = "FAMILY")]
    generate: Option<Family>,
    /// Count all solutions
    #[arg(long, conflicts_with = "search")]
    count: bool,
    /// Propagate once and print the number of values left, without search
    #[arg(long, conflicts_with_all = ["count", "search"])]
    propagate: bool,
    /// Stop after this long [default: 60, or no limit with --steps]
    #[arg(long, value_name = "SECONDS", value_parser = super::seconds)]
    time: Option<Duration>,
    /// Stop after about this many steps, of a few nanoseconds each
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// The seed of the search and of the generator
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    engine: EngineArgs,
    /// Do without matchings over cliques and allDifferent, and without breaking the symmetry of
    /// colours
    #[arg(long, help_heading = ADVANCED)]
    no_structure: bool,
}

/// The flags that choose the searches and their parts, here and in `solve`.
#[derive(clap::Args, Clone, Debug, Default)]
pub(super) struct EngineArgs {
    /// Which searches run [default: both]
    #[arg(long, value_name = "NAME", help_heading = ADVANCED)]
    search: Option<Method>,
    /// How binary constraints are propagated
    #[arg(long, value_name = "NAME", help_heading = ADVANCED)]
    propagator: Option<Consistency>,
    /// The order of revisions in ac3, ac3d, ac3dl and ac3ds
    #[arg(long, value_name = "NAME", help_heading = ADVANCED)]
    revision_order: Option<RevisionOrder>,
    /// How constraints on three or more variables are propagated
    #[arg(long, value_name = "NAME", help_heading = ADVANCED)]
    non_binary: Option<NonBinary>,
    /// Which variable to branch on: dom, dom+futdeg, bz3, dom/deg, dom/ddeg, dom/wdeg, abs, adw, or
    /// hK-(dom|dd)-(add|mul) such as h1-dd-mul
    #[arg(long, value_name = "NAME", help_heading = ADVANCED)]
    variable_order: Option<VariableOrder>,
    /// Never restart
    #[arg(long, help_heading = ADVANCED)]
    no_restarts: bool,
    /// Do not return first to the variable that failed last, nor to the value that a variable had
    /// before
    #[arg(long, help_heading = ADVANCED)]
    no_memory: bool,
}

impl EngineArgs {
    /// The defaults, with what the flags change.
    pub(super) fn apply(&self, defaults: Settings) -> Settings {
        Settings {
            method: self.search.unwrap_or(defaults.method),
            consistency: self.propagator.unwrap_or(defaults.consistency),
            revision_order: self.revision_order.unwrap_or(defaults.revision_order),
            non_binary: self.non_binary.unwrap_or(defaults.non_binary),
            variable_order: self.variable_order.unwrap_or(defaults.variable_order),
            restarts: defaults.restarts && !self.no_restarts,
            memory: defaults.memory && !self.no_memory,
            ..defaults
        }
    }
}

/// What there is to print.
struct Outcome {
    report: Report,
    /// An XCSP3 list of the first `named` variables.
    names: String,
    named: usize,
    values_left: Option<usize>,
}

pub(super) fn run(args: &Args) -> Result<ExitCode, ExitCode> {
    if args.engine.search == Some(Method::Learning) {
        return Err(refuse(
            "error: --search learning is for `horarium solve`. Here, use mac or both.",
        ));
    }
    let started = Instant::now();
    let outcome =
        solve(args, started).map_err(|message| refuse(format_args!("error: {message}")))?;
    match print(&outcome, args.count, started.elapsed()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(refuse(format_args!("error: the result could not be written: {error}")))
        }
        _ => Ok(exit_code(match outcome.report.answer {
            Answer::Satisfiable(_) if !args.count || outcome.report.solutions.is_some() => {
                Status::Solved
            }
            Answer::Unsatisfiable => Status::Impossible,
            _ => Status::Unknown,
        })),
    }
}

fn solve(args: &Args, started: Instant) -> Result<Outcome, String> {
    let time = args.time.or(args.steps.is_none().then_some(DEFAULT_TIME));
    let mut settings = args.engine.apply(Settings {
        structure: !args.no_structure,
        seed: args.seed,
        steps: args.steps,
        time,
        ..Settings::default()
    });
    let built_in = args.generate.filter(|_| !args.count && !args.propagate);
    if let Some(report) = built_in.and_then(|family| family.solve_built_in(&settings)) {
        return Ok(Outcome { report, names: "x[]".into(), named: usize::MAX, values_left: None });
    }
    let Instance { problem, names, named, warnings } = match (args.generate, &args.file) {
        (Some(family), _) => family.generate(args.seed)?,
        (None, Some(file)) => {
            read(file, args).map_err(|message| format!("{}: {message}", file.display()))?
        }
        (None, None) => return Err("give a file, or --generate".into()),
    };
    warnings.iter().for_each(|warning| warn(format_args!("warning: {warning}")));
    settings.time = time.map(|time| time.saturating_sub(started.elapsed()));
    let (report, values_left) = match (args.propagate, args.count) {
        (true, _) => problem.propagate(&settings),
        (_, true) => (problem.count(&settings), None),
        _ => (problem.solve(&settings), None),
    };
    Ok(Outcome { report, names, named, values_left })
}

fn read(path: &Path, args: &Args) -> Result<Instance, String> {
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes));
    read.map_err(|error| format!("cannot be read: {error}"))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let line = bytes.split(|&byte| byte == b'\n').count();
        return Err(format!(
            "line {line}: the file is too large: the limit is {} MB",
            MAX_FILE_BYTES >> 20
        ));
    }
    let text = String::from_utf8_lossy(&bytes);
    let text = text.trim_start_matches('\u{feff}');
    let is_xml = text.trim_start().starts_with('<')
        || path.extension().is_some_and(|extension| extension == "xml");
    let instance = match (is_xml, args.colours) {
        (true, None) => xcsp::read(text),
        (true, Some(_)) => return Err("--colours goes with a DIMACS graph, and this is XML".into()),
        (false, colours) => {
            let graph = dimacs::read(text).map_err(|error| error.to_string())?;
            let colours =
                colours.ok_or("say with --colours K how many colours the graph may have")?;
            let colours = if args.count || args.propagate {
                colours
            } else {
                colours.min(graph.enough_colours())
            };
            graph.colouring(colours)
        }
    };
    instance.map_err(|error| error.to_string())
}

fn print(outcome: &Outcome, counting: bool, elapsed: Duration) -> io::Result<()> {
    let Report { answer, solutions, counters, .. } = &outcome.report;
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match answer {
        Answer::Satisfiable(solution) => {
            write!(
                out,
                "s SATISFIABLE\nv <instantiation>\nv <list> {} </list>\nv <values>",
                outcome.names
            )?;
            solution.0.iter().take(outcome.named).try_for_each(|value| write!(out, " {value}"))?;
            writeln!(out, " </values>\nv </instantiation>")?;
        }
        Answer::Unsatisfiable => writeln!(out, "s UNSATISFIABLE")?,
        Answer::Unknown => writeln!(out, "s UNKNOWN")?,
    }
    if counting && solutions.is_none() {
        writeln!(out, "c the count was not finished")?;
    }
    let figures = [
        ("solutions", *solutions),
        ("values", outcome.values_left.map(|values| values as u64)),
        ("steps", Some(counters.steps)),
        ("nrs-steps", Some(counters.nrs_steps)),
        ("nodes", Some(counters.nodes)),
        ("failures", Some(counters.failures)),
        ("restarts", Some(counters.restarts)),
        ("checks", Some(counters.checks)),
        ("revisions", Some(counters.revisions)),
        ("selections", Some(counters.selections)),
        ("updates", Some(counters.updates)),
    ];
    for (name, figure) in figures {
        figure.map_or(Ok(()), |figure| writeln!(out, "c {name} {figure}"))?;
    }
    writeln!(out, "c seconds {:.3}", elapsed.as_secs_f64())?;
    out.flush()
}
