//! The answer as tables, the same for every file format.

use serde_json::{Value, json};

use crate::answer::Basis;
use crate::answer::Decision;
use crate::answer::Threshold;
use crate::answer::{Answer, Location};
use crate::base::quantity::Score;
use crate::engine::network::Position;
use crate::engine::search::Outline;
use crate::study::{AreaRole, Mark, SiteRef};

#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray, strum::IntoStaticStr, strum::EnumMessage,
)]
#[strum(serialize_all = "kebab-case")]
pub enum SheetKind {
    Sites,
    Places,
    Thresholds,
    Candidates,
    Areas,
    Roads,
    Stores,
}

impl SheetKind {
    pub const ALL: [Self; 7] = [
        Self::Sites,
        Self::Places,
        Self::Thresholds,
        Self::Candidates,
        Self::Areas,
        Self::Roads,
        Self::Stores,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Sites => "Sites",
            Self::Places => "Places",
            Self::Thresholds => "Thresholds",
            Self::Candidates => "Candidates",
            Self::Areas => "Areas",
            Self::Roads => "Roads",
            Self::Stores => "Stores",
        }
    }

    /// What a row is called where all the tables share one file.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Sites => "site",
            Self::Places => "place",
            Self::Thresholds => "threshold",
            Self::Candidates => "candidate",
            Self::Areas => "area",
            Self::Roads => "road",
            Self::Stores => "store",
        }
    }
}

pub enum RowGeometry<'a> {
    Point,
    Line(Vec<Position>),
    Polygons(&'a [Outline]),
}

pub struct SheetRow<'a> {
    /// The point itself, the middle of a road, or a corner of an area.
    pub at: Position,
    pub geometry: RowGeometry<'a>,
    pub cells: Vec<Value>,
}

pub struct Sheet<'a> {
    pub table: SheetKind,
    pub columns: Vec<&'a str>,
    pub rows: Vec<SheetRow<'a>>,
}

fn row(at: Position, geometry: RowGeometry, cells: Value) -> SheetRow {
    SheetRow {
        at,
        geometry,
        cells: if let Value::Array(cells) = cells {
            cells
        } else {
            Vec::new()
        },
    }
}

/// The `wanted` tables, or with none named, all that have rows.
pub fn sheets<'a>(
    answer: &'a Answer,
    thresholds: &[Threshold],
    wanted: &[SheetKind],
) -> Vec<Sheet<'a>> {
    let chosen = SheetKind::ALL
        .into_iter()
        .filter(|table| wanted.is_empty() || wanted.contains(table));
    chosen
        .map(|table| sheet(answer, thresholds, table))
        .filter(|sheet| !wanted.is_empty() || !sheet.rows.is_empty())
        .collect()
}

fn sheet<'a>(answer: &'a Answer, of_stores: &[Threshold], table: SheetKind) -> Sheet<'a> {
    let (columns, rows): (&[&str], Vec<SheetRow>) = match table {
        SheetKind::Sites => sites(answer),
        SheetKind::Stores => (
            &["id", "name", "side", "size", "loses", "beats"],
            stores(answer),
        ),
        SheetKind::Places => tagged_places(answer),
        SheetKind::Thresholds => thresholds(answer, of_stores),
        SheetKind::Candidates => candidates(answer),
        SheetKind::Areas => areas(answer),
        SheetKind::Roads => (
            &[
                "road",
                "class",
                "length",
                "score",
                "score_start",
                "score_end",
            ],
            roads(answer),
        ),
    };
    let mut sheet = Sheet {
        table,
        columns: columns.to_vec(),
        rows,
    };
    if answer.learnt.is_some() {
        let like_mine = |site: &Location| json!(site.like_mine());
        match table {
            SheetKind::Sites => sheet.add("like_mine", answer.found.sites.iter().map(like_mine)),
            SheetKind::Candidates => sheet.add(
                "like_mine",
                passing(answer).map(|lot| like_mine(&lot.location)),
            ),
            _ => {}
        }
    }
    sheet
}

impl<'a> Sheet<'a> {
    /// Adds a column after the others, since scripts may go by position.
    fn add(&mut self, column: &'a str, cells: impl Iterator<Item = Value>) {
        self.columns.push(column);
        for (row, cell) in self.rows.iter_mut().zip(cells) {
            row.cells.push(cell);
        }
    }
}

/// The columns of the people are there only with people.
fn sites(answer: &Answer) -> (&'static [&'static str], Vec<SheetRow<'_>>) {
    const COLUMNS: [&str; 11] = [
        "rank",
        "road",
        "score",
        "gap",
        "largest_shift",
        "name",
        "people",
        "gain",
        "from_own",
        "from_rivals",
        "new",
    ];
    let count = match &answer.population {
        None => 6,
        Some(_) if answer.goal.has_rivals() => COLUMNS.len(),
        Some(_) if answer.goal.goes_by_people() => 8,
        Some(_) => 7,
    };
    let moves = answer
        .found
        .stability()
        .and_then(|stability| stability.shifts.last());
    let site = |(site, rank): (&crate::answer::Location, usize)| {
        let capture = site
            .figures
            .as_ref()
            .map(|figures| figures.beside_all.clone())
            .unwrap_or_default();
        let shift = if rank == 1 {
            moves.map(|shift| shift.value())
        } else {
            None
        };
        let cells = json!([
            rank,
            site.street,
            answer.goal.value(site.score),
            site.score - answer.found.sites[0].score,
            shift,
            site.name,
            capture.people,
            site.gain(),
            capture.from_own,
            capture.from_rivals,
            capture.new
        ]);
        let mut row = row(site.position, RowGeometry::Point, cells);
        row.cells.truncate(count);
        row
    };
    (
        &COLUMNS[..count],
        answer.found.sites.iter().zip(1..).map(site).collect(),
    )
}

/// Each store that exists, with what it loses to the first site or to the whole plan, and the share that its own site beats.
fn stores(answer: &Answer) -> Vec<SheetRow<'_>> {
    // A plan's stores all open. A shortlist's are alternatives, so only the best one takes
    // customers.
    let opened = match (answer.basis(), &answer.found.decision) {
        (Basis::Tags | Basis::Likeness(_), _) => 0,
        (Basis::People(_), Decision::Plan(plan)) => plan.spots.len(),
        (Basis::People(_), _) => 1,
    };
    let figures: Vec<_> = answer
        .found
        .sites
        .iter()
        .take(opened)
        .filter_map(|site| site.figures.as_ref())
        .collect();
    let store = |(number, existing): (usize, &crate::answer::ExistingStore)| {
        let losses = figures
            .iter()
            .flat_map(|figures| &figures.beside_all.losers)
            .filter(|loser| loser.0 == number);
        let loses = (!figures.is_empty()).then(|| {
            losses
                .map(|loser| loser.1)
                .sum::<crate::base::quantity::People>()
        });
        let beats = answer
            .evidence
            .record
            .iter()
            .flat_map(|record| &record.stores)
            .find(|store| store.0 == existing.key)
            .map(|store| store.1);
        let info = &answer.study.data.places.get(existing.key)?.info;
        Some(row(
            existing.position,
            RowGeometry::Point,
            json!([
                info.id,
                info.name,
                existing.store.side,
                existing.store.size,
                loses,
                beats
            ]),
        ))
    };
    answer.stores.iter().enumerate().filter_map(store).collect()
}

/// A road's `score` is the best among its samples of the heat.
fn roads(answer: &Answer) -> Vec<SheetRow<'_>> {
    let network = &answer.map.network;
    let Some(heat) = &answer.found.heat else {
        return Vec::new();
    };
    let shown = |score: f64| answer.goal.value(Score(score)).amount;
    let road = |id| {
        let (node, edge) = answer.map.tree.locate(id);
        let kind = network.kind(id);
        let score = |index: u32| heat.0[(node.slots.start + edge.slot(index)) as usize];
        let least = (0..edge.samples + 2)
            .map(score)
            .fold(f64::INFINITY, f64::min);
        let cells = json!([
            kind.name,
            kind.class,
            network.edge(id).length,
            shown(least),
            shown(score(0)),
            shown(score(edge.samples + 1))
        ]);
        row(
            network.along(&network.measured_shape(id), 0.5),
            RowGeometry::Line(network.shape(id).collect()),
            cells,
        )
    };
    network.main_edge_ids().map(road).collect()
}

fn tagged_places(answer: &Answer) -> (&'static [&'static str], Vec<SheetRow<'_>>) {
    let places = &answer.study.data.places;
    let reasons = answer.explain(SiteRef::BEST);
    let tags = answer
        .study
        .question
        .tags
        .iter()
        .filter(|(_, tag)| tag.is_set());
    let tagged = tags
        .filter_map(|(key, tag)| Some((key, tag, places.get(key)?)))
        .map(|(key, tag, place)| {
            let index = answer.places.tagged.index_of(key);
            let tagged = index.map(|index| &answer.places.tagged[index]);
            let explained = reasons.as_ref().zip(index);
            let info = &place.info;
            let role = Mark::ALL
                .into_iter()
                .find(|mark| mark.is_on(tag))
                .map(Mark::name);
            let (distance, part) = explained
                .map(|(reasons, index)| (reasons.distances[index].value(), reasons.parts[index]))
                .unzip();
            let (influence, gap) = tagged
                .map(|tagged| (tagged.influence, tagged.snap.gap.value()))
                .unzip();
            let reference = if tag.reference { "yes" } else { "no" };
            row(
                place.position,
                RowGeometry::Point,
                json!([
                    info.id,
                    info.name,
                    info.category,
                    role,
                    reference,
                    influence,
                    distance,
                    part,
                    gap
                ]),
            )
        });
    (
        &[
            "id",
            "name",
            "category",
            "role",
            "reference",
            "influence",
            "distance",
            "score_part",
            "walk_to_road",
        ],
        tagged.collect(),
    )
}

fn thresholds<'a>(
    answer: &'a Answer,
    stores: &[Threshold],
) -> (&'static [&'static str], Vec<SheetRow<'a>>) {
    let places = &answer.study.data.places;
    let stores = stores
        .iter()
        .filter_map(|store| Some((store, places.get(store.key)?)));
    let stores = stores.map(|(store, place)| {
        row(
            place.position,
            RowGeometry::Point,
            json!([
                place.info.id,
                place.info.name,
                store.influence,
                store.road_density
            ]),
        )
    });
    (
        &["id", "name", "threshold", "road_density"],
        stores.collect(),
    )
}

/// A script gets only the candidates that meet the conditions.
fn passing(answer: &Answer) -> impl Iterator<Item = &crate::answer::RatedCandidate> {
    answer
        .found
        .candidates
        .iter()
        .filter(|lot| !lot.fails_a_condition())
}

fn candidates(answer: &Answer) -> (&'static [&'static str], Vec<SheetRow<'_>>) {
    let candidates = passing(answer).map(|rated| {
        let at = &rated.location;
        row(
            at.position,
            RowGeometry::Point,
            json!([
                rated.rank,
                rated.name,
                at.street,
                answer.goal.value(at.score),
                rated.gap,
                rated.cost,
                rated.on_skyline,
                rated.allowed
            ]),
        )
    });
    (
        &[
            "rank", "name", "road", "score", "gap", "cost", "skyline", "allowed",
        ],
        candidates.collect(),
    )
}

fn areas(answer: &Answer) -> (&'static [&'static str], Vec<SheetRow<'_>>) {
    let areas = answer.study.question.areas.iter().filter_map(|area| {
        let role = if area.role == AreaRole::Within {
            "within"
        } else {
            "avoid"
        };
        Some(row(
            *area.outlines.first()?.first()?.first()?,
            RowGeometry::Polygons(&area.outlines),
            json!([area.name, role, area.cost]),
        ))
    });
    (&["name", "role", "cost"], areas.collect())
}
