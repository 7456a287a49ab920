//! Which address does what. All work is done off the server's one thread, so no request waits for
//! another.

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{MethodRouter, get, post};
use axum::{Json, Router, middleware};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::actions::{self, Action};
use super::desk::{Desk, UPLOAD_LIMIT, locked};
use super::refusal::{Kind, Refusal};
use super::{assets, downloads, guard, hints, picture, state, tables, week};
use crate::export::Words;

type Shared = State<Arc<Desk>>;

#[derive(Deserialize)]
struct Nothing {}

#[derive(Deserialize)]
struct Language {
    language: String,
}

#[derive(Deserialize)]
struct Revision {
    revision: u64,
}

#[derive(Deserialize)]
struct Upload {
    revision: u64,
    /// A JSON list of each file's name and size. The body is their bytes, one after the other.
    files: String,
}

pub(super) fn all(desk: Arc<Desk>, port: u16) -> Router {
    Router::new()
        .route("/", get(Html(assets::PAGE)))
        .route("/desk/{name}", get(asset))
        .route("/api/words", view(|_, query: Language| Ok(messages(Words::of(&query.language)))))
        .route("/api/state", view(|desk, Nothing {}| Ok(state::of(desk))))
        .route(
            "/api/progress",
            view(|desk, Nothing {}| Ok(locked(&desk.run).report(desk.shown().words()))),
        )
        .route("/api/tables", view(|desk, query| Ok(tables::of(&desk.shown(), query))))
        .route("/api/picture", view(|desk, query| picture::of(&desk.shown(), &query)))
        .route("/api/directory", view(|desk, Nothing {}| week::directory(&desk.shown())))
        .route("/api/week", view(|desk, query| week::of(&desk.shown(), query)))
        .route("/api/hints", view(hints::of))
        .route("/api/chain", view(hints::chain))
        .route("/api/act", post(act))
        .route("/api/upload", post(upload))
        .route("/plot.svg", get(|State(desk): Shared| apart(move || downloads::plot(&desk))))
        .route("/report.html", get(|State(desk): Shared| apart(move || downloads::report(&desk))))
        .route(
            "/download/{name}",
            get(|State(desk): Shared, Path(name): Path<String>| {
                apart(move || downloads::download(&desk, &name))
            }),
        )
        .route(
            "/preview/{*path}",
            get(|State(desk): Shared, Path(path): Path<String>| {
                apart(move || downloads::preview(&desk, &path))
            }),
        )
        .layer(middleware::from_fn_with_state(port, guard::guard))
        .with_state(desk)
}

/// A route that answers a query with JSON and changes nothing.
fn view<Q, A>(answer: fn(&Desk, Q) -> Result<A, Refusal>) -> MethodRouter<Arc<Desk>>
where
    Q: DeserializeOwned + Send + 'static,
    A: Serialize + 'static,
{
    get(move |State(desk): Shared, Query(query): Query<Q>| {
        apart(move || answer(&desk, query).map(Json))
    })
}

async fn apart<R: IntoResponse>(work: impl FnOnce() -> R + Send + 'static) -> Response {
    let answer = tokio::task::spawn_blocking(|| work().into_response()).await;
    answer.unwrap_or_else(|_| Refusal::other(Words::default().get("desk.crashed")).into_response())
}

async fn asset(State(desk): Shared, Path(name): Path<String>) -> Result<Response, Refusal> {
    assets::asset(&name).ok_or_else(|| desk.shown().missing())
}

fn messages(words: Words) -> BTreeMap<&'static str, impl Serialize> {
    ["common", "desk", "pages"].into_iter().map(|area| (area, words.area(area))).collect()
}

async fn act(
    State(desk): Shared,
    Query(Revision { revision }): Query<Revision>,
    Json(action): Json<Action>,
) -> Response {
    apart(move || actions::act(&desk, revision, action).map(|()| Json(state::of(&desk)))).await
}

async fn upload(
    State(desk): Shared,
    Query(query): Query<Upload>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Refusal> {
    let too_large = || {
        Refusal::new(Kind::Size, desk.shown().words().count("desk.too_large", UPLOAD_LIMIT >> 20))
    };
    let announced = headers
        .get(header::CONTENT_LENGTH)
        .and_then(|length| length.to_str().ok()?.parse::<usize>().ok());
    if announced.is_some_and(|length| length > UPLOAD_LIMIT) {
        return Err(too_large());
    }
    let bytes = axum::body::to_bytes(body, UPLOAD_LIMIT).await.map_err(|_| too_large())?;
    let files = split(&query.files, &bytes)
        .ok_or_else(|| desk.shown().refuse(Kind::Missing, "desk.cut_off"))?;
    Ok(apart(move || {
        actions::bring(&desk, query.revision, &files).map(|()| Json(state::of(&desk)))
    })
    .await)
}

/// `None` unless the list accounts for exactly these bytes.
fn split(list: &str, mut bytes: &[u8]) -> Option<Vec<(String, Vec<u8>)>> {
    let list: Vec<(String, usize)> = serde_json::from_str(list).ok()?;
    let files: Vec<_> = list
        .into_iter()
        .map(|(name, size)| Some((name, bytes.split_off(..size)?.to_vec())))
        .collect::<Option<_>>()?;
    (bytes.is_empty() && !files.is_empty()).then_some(files)
}
