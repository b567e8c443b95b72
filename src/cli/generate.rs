//! `cornerlot generate`

use std::io::Write;

use rand::SeedableRng;
use rand_pcg::Pcg64;

use super::args::Generate;
use super::failure::in_roads;
use super::{Failure, load};
use crate::base::wording::counted;
use crate::engine::customers::synthetic::{COLUMNS, ID_PREFIX, Recipe, USUAL_MEANS};
use crate::engine::network::{Network, Position};
use crate::export::{check_outputs, inert, write_csv};
use crate::study::Study;

pub fn run(args: &Generate, out: &mut dyn Write) -> Result<(), Failure> {
    let study = load::study(
        load::start(None, args.demo)?,
        &args.input,
        std::iter::empty(),
    )?;
    let inputs = &study.data.origin.inputs;
    let paths = ["places.csv", "checkins.csv", "profiles.csv"].map(|name| args.out.join(name));
    // A folder that is still to be made holds nothing that could be in the way.
    if args.out.exists() {
        check_outputs(&paths, inputs)?;
    }
    let places = places(&study, args.seed)?;
    let recipe = Recipe {
        groups: args.groups.into(),
        traits: args.traits.into(),
        group_size: args.group_size.into(),
        means: USUAL_MEANS,
        seed: args.seed,
    };
    let each = recipe.groups * recipe.group_size;
    let user_id = |user: usize| format!("{ID_PREFIX}{user}");

    std::fs::create_dir_all(&args.out).map_err(|why| {
        format!(
            "{}: the folder could not be made: {why}.",
            args.out.display()
        )
    })?;
    let [places_path, check_ins_path, profiles_path] = &paths;
    write_csv(places_path, inputs, |csv| {
        csv.write_record(["id", "x", "y", "customers"])?;
        for (id, at) in &places {
            csv.write_record([id, &at.x.to_string(), &at.y.to_string(), "synthetic"])?;
        }
        Ok(())
    })?;
    write_csv(check_ins_path, inputs, |csv| {
        csv.write_record(["user", "poi", "planted_group"])?;
        for user in 0..places.len() * each {
            csv.serialize((
                user_id(user),
                &places[user / each].0,
                user % each / recipe.group_size + 1,
            ))?;
        }
        Ok(())
    })?;
    write_csv(profiles_path, inputs, |csv| {
        csv.write_record(
            std::iter::once("user".to_owned())
                .chain((1..=COLUMNS).map(|column| format!("a{column}"))),
        )?;
        let profiles = (0..places.len())
            .flat_map(|place| recipe.plant(place))
            .flat_map(|(_, members)| members);
        for (user, profile) in profiles.enumerate() {
            csv.write_record(
                std::iter::once(user_id(user))
                    .chain(profile.iter().map(|value| format!("{value:.3}"))),
            )?;
        }
        Ok(())
    })?;
    let customers = counted(places.len() * each, "synthetic customer");
    let places = counted(places.len(), "place");
    Ok(writeln!(
        out,
        "Wrote {customers} of {places} to places.csv, checkins.csv and profiles.csv in {}.",
        args.out.display()
    )?)
}

/// The id and position of the study's places, or if it has none, of a random tenth of its vertices.
fn places(study: &Study, seed: u64) -> Result<Vec<(String, Position)>, Failure> {
    if study.data.places.len() > 0 {
        let own = study
            .data
            .places
            .iter()
            .map(|(_, place)| (inert(&place.info.id).into_owned(), place.position));
        return Ok(own.collect());
    }
    let network = Network::assemble(&study.data.roads, &study.question.rules)
        .map_err(|why| in_roads(study, &why))?;
    let count = (network.main_vertices / 10).max(1);
    let chosen = rand::seq::index::sample(
        &mut Pcg64::seed_from_u64(seed),
        network.main_vertices,
        count,
    );
    Ok(chosen
        .into_iter()
        .zip(1..)
        .map(|(vertex, number)| (format!("{ID_PREFIX}p{number}"), network.vertices[vertex]))
        .collect())
}
