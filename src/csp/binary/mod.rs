//! Propagation of the binary constraints: arc consistency and maxRPC, each in several forms behind
//! one trait.

mod ac3;
mod arc_queue;
mod bitwise;
mod graph;
mod maxrpc;
mod residues;
mod triangles;
mod var_queue;

pub(super) use graph::Graph;

use super::domains::{Domains, Halt, Var};
use super::settings::{Consistency, Settings};

/// Why a filter stopped, and the index of the arc that it was revising.
pub(super) type Blame = (Halt, usize);

/// Brings all binary constraints to one level of consistency.
pub(super) trait Filter {
    /// Propagates to a fixpoint after the domains of `changed` have shrunk. `degrees` counts each
    /// variable's constraints with unfixed variables, for the revision orders. A call leaves no
    /// work behind for the next.
    fn filter(
        &mut self,
        graph: &Graph,
        domains: &mut Domains,
        changed: &[Var],
        degrees: &[u64],
    ) -> Result<(), Blame>;
}

pub(super) fn filter(graph: &Graph, settings: &Settings) -> Box<dyn Filter> {
    use ac3::{Ac3, Algorithm};
    use maxrpc::{Bitwise, MaxRpc, Rm, Sim, SimR};
    match settings.consistency {
        Consistency::Ac3 => Box::new(Ac3::new(graph, Algorithm::Plain, settings.revision_order)),
        Consistency::Ac3d => Box::new(Ac3::new(graph, Algorithm::Double, settings.revision_order)),
        Consistency::Ac3dl => Box::new(Ac3::new(graph, Algorithm::Lazy, settings.revision_order)),
        Consistency::Ac3ds => Box::new(Ac3::new(graph, Algorithm::Strong, settings.revision_order)),
        Consistency::AcBit => Box::new(bitwise::BitwiseAc::new(graph)),
        Consistency::MaxrpcSim => Box::new(MaxRpc::light(graph, Sim)),
        Consistency::MaxrpcSimr => Box::new(MaxRpc::light(graph, SimR::new(graph))),
        Consistency::MaxrpcBit => Box::new(MaxRpc::light(graph, Bitwise)),
        Consistency::LmaxrpcRm => Box::new(MaxRpc::light(graph, Rm::new(graph))),
        Consistency::MaxrpcRm => Box::new(MaxRpc::full(graph, Rm::new(graph))),
    }
}
