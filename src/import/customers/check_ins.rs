//! Check-ins and profiles joined into customers.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::ids::join_key;
use crate::base::string_list::StringList;
use crate::base::wording::{counted, some_of};
use crate::engine::customers::{Attribute, AttributeKind, Customers, UserIndex, Venue};
use crate::import::table::RawTable;
use crate::import::{Fault, ImportError, Item};
use crate::study::{Study, Warning, WarningKind};

/// Whether a cell names someone or somewhere, and is no gap, error or total of a spreadsheet.
pub(in crate::import) fn is_id(cell: &str) -> bool {
    !crate::engine::customers::is_missing(cell) && !crate::import::table::is_total(cell)
}

fn missing_column(table: &RawTable, what: &str, usual: &str) -> Fault {
    Fault::new(format!(
        "no column names the {what}. Call it “{usual}”. Its columns are {}",
        some_of(&table.columns)
    ))
}

pub fn join_customers(
    check_ins: &Item,
    profiles: &Item,
    notes: &mut Vec<Warning>,
) -> Result<Customers, ImportError> {
    let (users, columns) =
        read_profiles(profiles, notes).map_err(|fault| fault.in_file(&profiles.dataset.file))?;
    let venues = read_check_ins(check_ins, &users, profiles.dataset.name(), notes)
        .map_err(|fault| fault.in_file(&check_ins.dataset.file))?;
    // The generator says what it made in every id, so that the label survives any copying of the files.
    let synthetic = users
        .get(0)
        .starts_with(crate::engine::customers::synthetic::ID_PREFIX);
    if synthetic {
        notes.push(Warning::new(
            WarningKind::Synthetic,
            "The customers are synthetic.",
        ));
    }
    Ok(Customers {
        users: Arc::new(users),
        columns,
        venues: Arc::new(venues),
        synthetic,
    })
}

/// The customers of check-ins that have no profiles: who went where, and nothing else of them.
pub fn without_profiles(item: &Item, notes: &mut Vec<Warning>) -> Result<Customers, Fault> {
    let table = &item.layer()?.table;
    let (users, venues, by_star) = match item.plan.columns.user {
        Some(user) => {
            let mut seen = FxHashSet::default();
            let users: StringList = table
                .cells_of(user)
                .filter(|id| is_id(id) && seen.insert(join_key(id)))
                .collect();
            if users.len() == 0 {
                return Err(Fault::new("it has no check-ins"));
            }
            let venues = read_check_ins(item, &users, "", notes)?;
            (
                users,
                venues,
                "and with a reference, by the customers that they share",
            )
        }
        None => {
            let (users, venues) = anonymous(item)?;
            (
                users,
                venues,
                "and a reference can do nothing, since the file names no user",
            )
        }
    };
    let message = format!(
        "{}: There are no profiles, so customers cannot be grouped by who they are. A place counts by its number of customers, {by_star}. Profiles would add their likeness.",
        item.dataset.name()
    );
    notes.push(Warning::new(WarningKind::Guessed, message).flag("--profiles FILE"));
    Ok(Customers {
        users: Arc::new(users),
        columns: Vec::new(),
        venues: Arc::new(venues),
        synthetic: false,
    })
}

/// Yelp's check-ins are a list of times for each place. Each is taken for a customer of its own.
fn anonymous(item: &Item) -> Result<(StringList, Vec<Venue>), Fault> {
    let table = &item.layer()?.table;
    let times = table
        .column(&["date"])
        .ok_or_else(|| missing_column(table, "user", "user"))?;
    let place = item
        .plan
        .columns
        .place
        .ok_or_else(|| missing_column(table, "place", "poi"))?;
    let mut users = StringList::default();
    let mut venues = std::collections::BTreeMap::new();
    for row in (0..table.len()).filter(|&row| is_id(table.cell(row, place))) {
        let id = table.cell(row, place);
        let venue = venues.entry(join_key(id)).or_insert_with(|| Venue {
            id: id.to_owned(),
            customers: Vec::new(),
        });
        for _ in table.cell(row, times).split(',') {
            venue.customers.push(users.len() as UserIndex);
            users.push("");
        }
    }
    Ok((users, venues.into_values().collect()))
}

fn read_profiles(
    item: &Item,
    notes: &mut Vec<Warning>,
) -> Result<(StringList, Vec<Attribute>), Fault> {
    let table = &item.layer()?.table;
    let user = item
        .plan
        .columns
        .user
        .or(item.plan.columns.id)
        .ok_or_else(|| missing_column(table, "user", "user"))?;
    let keys: StringList = table.cells_of(user).map(join_key).collect();
    let mut rows: Vec<u32> = (0..table.len() as u32)
        .filter(|&row| is_id(table.cell(row as usize, user)))
        .collect();
    let nameless = table.len() - rows.len();
    // Sorting by the cells as well makes the choice between a user's two rows independent of their order.
    rows.par_sort_unstable_by(|&a, &b| {
        keys.get(a as usize)
            .cmp(keys.get(b as usize))
            .then_with(|| table.row(a as usize).cmp(table.row(b as usize)))
    });
    let mut repeated = Vec::new();
    rows.dedup_by(|next, kept| {
        let same = keys.get(*next as usize) == keys.get(*kept as usize);
        if same {
            repeated.push(table.cell(*next as usize, user));
        }
        same
    });
    if rows.is_empty() || table.columns.len() < 2 {
        return Err(Fault::new(
            "it needs a row for each user, and at least one attribute beside the user's id",
        ));
    }
    let name = item.dataset.name();
    if !repeated.is_empty() {
        let message = format!(
            "{name}: The same user is listed twice, in {}: {}. One row of each is used.",
            counted(repeated.len(), "row"),
            some_of(&repeated)
        );
        notes.push(Warning::new(WarningKind::DuplicateIds, message));
    }
    if nameless > 0 {
        notes.push(Warning::new(
            WarningKind::SkippedRows,
            format!(
                "{name}: Skipped for having no user, or for being a total: {}.",
                counted(nameless, "row")
            ),
        ));
    }

    let this_year = jiff::Timestamp::now()
        .to_zoned(jiff::tz::TimeZone::UTC)
        .year();
    let infer = |column: usize| {
        let notation = table.notation(Some(column));
        Attribute::infer(
            &table.columns[column],
            rows.iter().map(|&row| table.cell(row as usize, column)),
            |cell| notation.number(cell),
            this_year,
        )
    };
    let mut columns: Vec<Attribute> = (0..table.columns.len())
        .into_par_iter()
        .filter(|&column| column != user)
        .map(infer)
        .collect();
    for (column, original) in columns
        .iter_mut()
        .zip((0..table.columns.len()).filter(|&column| column != user))
    {
        // An inferred attribute may have taken a name that another column has already.
        if table
            .column(&[&column.name])
            .is_some_and(|other| other != original)
        {
            column.name = format!("{} ({})", column.name, table.columns[original]);
        }
        note_reading(column, table, original, name, notes);
    }
    Ok((
        rows.iter()
            .map(|&row| table.cell(row as usize, user))
            .collect(),
        columns,
    ))
}

/// Notes how an attribute was read from the column `original` of the file called `name`.
fn note_reading(
    column: &Attribute,
    table: &RawTable,
    original: usize,
    name: &str,
    notes: &mut Vec<Warning>,
) {
    let mut note = |kind, remark: String| {
        notes.push(Warning::new(
            kind,
            format!("{name}: The column “{}” {remark}.", column.name),
        ))
    };
    let verb = if column.kind == AttributeKind::Ignored {
        "is ignored: it is"
    } else {
        "is"
    };
    if let Some(what) = &column.note {
        note(WarningKind::Read, format!("{verb} {what}"));
    }
    for (slip, meant) in &column.mended {
        let row = table
            .cells_of(original)
            .position(|cell| cell == slip)
            .map_or(0, |row| table.row_number(row));
        note(
            WarningKind::Column,
            format!("has “{slip}” in row {row}, which was read as “{meant}”"),
        );
    }
    if column.unread > 0 {
        note(
            WarningKind::Column,
            format!(
                "has {} unlike the rest, counted as missing",
                counted(column.unread, "value")
            ),
        );
    }
}

fn read_check_ins(
    item: &Item,
    users: &StringList,
    profiles: &str,
    notes: &mut Vec<Warning>,
) -> Result<Vec<Venue>, Fault> {
    let table = &item.layer()?.table;
    let user = item
        .plan
        .columns
        .user
        .ok_or_else(|| missing_column(table, "user", "user"))?;
    let place = item
        .plan
        .columns
        .place
        .ok_or_else(|| missing_column(table, "place", "poi"))?;
    let index_of: FxHashMap<_, UserIndex> = users.iter().map(join_key).zip(0..).collect();

    let mut venues = FxHashMap::<_, Venue>::default();
    let mut strangers = FxHashSet::default();
    let mut unknown = 0;
    let mut blank = 0;
    for row in 0..table.len() {
        let who = table.cell(row, user);
        let at = table.cell(row, place);
        match index_of.get(&*join_key(who)) {
            _ if !is_id(who) || !is_id(at) => blank += 1,
            Some(&customer) => venues
                .entry(join_key(at))
                .or_insert_with(|| Venue {
                    id: at.to_owned(),
                    customers: Vec::new(),
                })
                .customers
                .push(customer),
            None => {
                unknown += 1;
                strangers.insert(who);
            }
        }
    }
    let spelt_two_ways = table.cells_of(place).find_map(|id| {
        if !id.contains(char::is_alphabetic) {
            return None;
        }
        let other = &venues.get(&join_key(id))?.id;
        (other != id).then(|| {
            format!(
                "{}: Place ids that differ only in letter case, such as “{other}” and “{id}”, \
                 count as one place.",
                item.dataset.name()
            )
        })
    });
    notes.extend(spelt_two_ways.map(|message| Warning::new(WarningKind::DuplicateIds, message)));
    let stranger = strangers.iter().min();
    if venues.is_empty() {
        return Err(Fault::new(match stranger {
            Some(stranger) => format!(
                "none of its users is in {profiles}. It has ids such as “{stranger}”, and the \
                 profiles have ids such as “{}”",
                users.get(0)
            ),
            None => "it has no check-ins".to_owned(),
        }));
    }
    let name = item.dataset.name();
    if let Some(stranger) = stranger {
        let message = format!(
            "{name}: Left out {} by {} with no profile, such as “{stranger}”.",
            counted(unknown, "check-in"),
            counted(strangers.len(), "unknown user")
        );
        notes.push(Warning::new(WarningKind::UnknownUsers, message));
    }
    if blank > 0 {
        notes.push(Warning::new(
            WarningKind::SkippedRows,
            format!(
                "{name}: Skipped for having no user or no place: {}.",
                counted(blank, "row")
            ),
        ));
    }
    let mut venues: Vec<_> = venues.into_iter().collect();
    // A hash map's order is arbitrary, and the study should not depend on it.
    venues.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let distinct = |(_, mut venue): (_, Venue)| {
        venue.customers.sort_unstable();
        // A customer counts once at a place, however often they came.
        venue.customers.dedup();
        venue
    };
    Ok(venues.into_iter().map(distinct).collect())
}

/// Checks that the ids of some evidence are those of the study's places, and counts the ones that are not.
pub fn check_places<'a>(
    study: &Study,
    ids: impl Iterator<Item = &'a String>,
    notes: &mut Vec<Warning>,
) -> Result<(), Fault> {
    let known: FxHashSet<_> = study
        .data
        .places
        .iter()
        .map(|(_, place)| join_key(&place.info.id))
        .collect();
    let (joined, unknown): (Vec<_>, Vec<_>) = ids.partition(|id| known.contains(&join_key(id)));
    match (unknown.first(), study.data.places.iter().next()) {
        (Some(id), Some((_, place))) if joined.is_empty() => Err(Fault::new(format!(
            "none of its places is on the map. It has ids such as “{id}”, and the places have ids \
             such as “{}”",
            place.info.id
        ))),
        (Some(id), Some(_)) => {
            notes.push(Warning::new(
                WarningKind::UnknownPlaces,
                format!(
                    "It names {}, such as “{id}”.",
                    counted(unknown.len(), "unknown place")
                ),
            ));
            Ok(())
        }
        _ => Ok(()),
    }
}
