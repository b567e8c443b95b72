//! What `solve` gives of each site's surroundings, and of the stores that exist.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::output;
use crate::answer::Answer;
use crate::base::quantity::Length;
use crate::compare::{Compared, Comparison, Ring, Subject};
use crate::tables::{Detail, SitesTable};
use crate::words;

/// The rings and the nearest stores of one row.
pub fn neighbours_json(answer: &Answer, comparison: &Comparison, row: &Compared) -> Value {
    let ring = |ring: &Ring| {
        let counts: Map<String, Value> = comparison
            .nouns
            .iter()
            .cloned()
            .zip(ring.counts.iter().map(|count| json!(count)))
            .filter(|(noun, _)| noun != "people" || answer.noun() != "people")
            .collect();
        let mut fields = json!({"reach": ring.reach.value(), "people": ring.people(answer), "counts": counts, "rivals": ring.rivals});
        if !ring.tagged.is_empty() {
            fields["tagged"] = comparison
                .tagged_groups
                .iter()
                .cloned()
                .zip(ring.tagged.iter().copied())
                .collect();
        }
        fields
    };
    let way = |nearest: Option<(_, Length)>| nearest.map(|(_, way)| way.value());
    json!({
    "rings": row.neighbours.rings.iter().map(ring).collect::<Value>(),
    "nearest_own": way(row.neighbours.nearest_own),
    "nearest_rival": way(row.neighbours.nearest_rival),
    })
}

/// What a lot's own file says of it.
pub fn lot_json(answer: &Answer, row: &Compared) -> Option<Value> {
    let rated = row.candidate(answer)?;
    let lot = answer.study.data.candidates.get(rated.id?)?;
    let columns: Value = lot
        .fields
        .iter()
        .map(|(column, cell)| (column.to_string(), cell.clone()))
        .collect();
    Some(json!({"to_road": rated.to_road.value(), "given": lot.position, "columns": columns}))
}

/// `own_stores`, and `sales` if they have any.
pub fn stores_json(answer: &Answer, comparison: &Comparison) -> Value {
    let stores = answer.as_it_is().0;
    let id = |key| {
        answer
            .study
            .data
            .places
            .get(key)
            .map(|place| &place.info.id)
    };
    let store = |row: &Compared| {
        let key = row.store()?;
        let mut fields = json!({"id": id(key), "name": answer.label(key), "x": row.position.x, "y": row.position.y, "closed": answer.is_closed(key)});
        if let Some(custom) = &row.custom {
            let heir = |&(number, people): &(usize, _)| json!({"id": id(stores[number].key), "side": stores[number].store.side, "people": people});
            fields["people"] = json!(custom.people);
            fields["customers"] = json!(answer.goal.has_rivals().then_some(custom.customers));
            fields["loss"] = json!(custom.loss.filter(|_| answer.goal.offers_plans()));
            fields["heirs"] = custom.heirs.iter().take(10).map(heir).collect();
        }
        if let Some(sales) = &comparison.sales {
            fields["sales"] = json!(sales.of_store(key));
        }
        Some(output::merged([
            fields,
            neighbours_json(answer, comparison, row),
        ]))
    };
    let own: Vec<Value> = comparison.rows.iter().filter_map(store).collect();
    if own.is_empty() {
        return Value::Null;
    }
    let mut fields = json!({"own_stores": own});
    if let Some(sales) = &comparison.sales {
        fields["sales"] = json!({"column": sales.column, "stores": sales.stores.len(), "rank_correlation": sales.rank_correlation()});
    }
    fields
}

/// The tables of the candidates and the closed stores, and of the sites' rings if those were asked for.
pub fn print(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let question = &answer.study.question;
    let has_rings = !question.rings.is_empty()
        || answer
            .study
            .homes_in_force()
            .is_some_and(|homes| !homes.counts.is_empty());
    if answer.found.candidates.is_empty()
        && answer.closings.is_none()
        && !has_rings
        && question.sales.is_none()
    {
        return Ok(());
    }
    let sites = SitesTable::of(answer);
    let kinds: [&dyn Fn(Subject) -> bool; 3] = [
        &|subject| has_rings && matches!(subject, Subject::Site(_)),
        &|subject| matches!(subject, Subject::Candidate(_)),
        &|subject| matches!(subject, Subject::Store(key) if answer.is_closed(key)),
    ];
    for is_of_kind in kinds {
        let rows = sites.rows(|row| is_of_kind(row.subject));
        if !rows.is_empty() {
            writeln!(out)?;
            output::print(
                out,
                &sites.table.part(&rows, |_, column| {
                    has_rings || column.detail < Detail::Full || column.name == "Remark"
                }),
            )?;
        }
    }
    let is_together = answer
        .closings
        .as_ref()
        .is_some_and(|closings| closings.closed.len() > 1);
    let remarks = words::spending(answer)
        .into_iter()
        .chain(is_together.then(|| words::EACH_ALONE.to_owned()))
        .chain(words::why_passed_over(answer));
    let remarks: Vec<String> = remarks
        .chain(sites.comparison.sales.as_ref().map(words::against_sales))
        .collect();
    if !remarks.is_empty() {
        writeln!(out, "\n{}", remarks.join(" "))?;
    }
    Ok(())
}
