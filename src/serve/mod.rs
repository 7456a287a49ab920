//! The desk: the whole job in a browser. A server on loopback, with its page and scripts compiled
//! in.
//!
//! The routes are the page's own business and change with it. Scripts should use the commands.

mod actions;
mod assets;
mod desk;
mod downloads;
mod guard;
mod hints;
mod picture;
mod places;
mod questions;
mod refusal;
mod routes;
mod run;
mod search;
mod state;
mod tables;
mod week;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

pub(crate) use desk::Desk;

/// Tried first, so that a bookmark or an open tab outlives a restart.
const USUAL_PORT: u16 = 8642;

/// Listens on loopback only: on this port, or else on the usual one or any that is free.
pub(crate) fn listen(port: Option<u16>) -> io::Result<TcpListener> {
    let on = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    port.map_or_else(|| on(USUAL_PORT).or_else(|_| on(0)), on)
}

/// Serves until the process ends.
pub(crate) fn serve(desk: Desk, listener: TcpListener) -> io::Result<()> {
    let routes = routes::all(Arc::new(desk), listener.local_addr()?.port());
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime
        .block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await })
}
