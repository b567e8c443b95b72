//! The commands and their flags.

use super::values::share;
use crate::study::Condition;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, value_parser};

use super::values::choice;
use super::values::{
    TypedReach, column_kind, column_meaning, extent, length_rule, size, weight_rule,
};
use crate::base::quantity::{TypedLength, Weight};
use crate::demo::Demo;
use crate::demo::san_diego::AsOf;
use crate::download::MapSource;
use crate::engine::customers::{AttributeKind, TraitRule};
use crate::engine::goal::Goal;
use crate::engine::network::{Extent, Lengths, RoadClass, Travel};
use crate::engine::search::Algorithm;
use crate::export::{SheetKind, Size};
use crate::import::{Crs, CrsChoice, Meaning, SpeedUnit, TextEncoding};
use crate::study::{Filter, MOST_SITES, MOST_STORES};

/// Where to open the next store: the exact best point on any road.
///
/// With no command, it opens the window.
#[derive(Debug, Parser)]
#[command(name = "cornerlot", version, subcommand_precedence_over_arg = true)]
pub struct Cli {
    /// Roads, places, check-ins, profiles or a saved study, to open in the window
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Start from a built-in study
    #[arg(long, value_name = "NAME", value_parser = choice::<Demo>())]
    pub demo: Option<Demo>,
    /// Make no connection at all
    #[arg(long, global = true)]
    pub offline: bool,
    /// If the window fails, say why in a message box too
    #[arg(long)]
    pub alert: bool,
    #[command(subcommand)]
    pub command: Option<CliCommand>,
}

#[derive(Debug, Subcommand)]
pub enum CliCommand {
    /// Find the best site
    Solve(Box<Solve>),
    /// Test the map on the chain's own stores: would it have liked their sites?
    Check(Box<Check>),
    /// Print how many of each place's customers each other place could attract
    Similarity(Similarity),
    /// For each own store, find the influence at which it is itself the best site
    CaseStudy(Box<CaseStudyArgs>),
    /// Write the paper's synthetic places, check-ins and profiles for a map
    Generate(Box<Generate>),
    /// Download a town's roads, places and people as a study
    Download(Download),
}

#[derive(Debug, Args)]
#[command(group = clap::ArgGroup::new("where").args(["town", "bbox"]).required(true))]
pub struct Download {
    /// A town of 1,000 people or more, such as Porto or "Portland, ME"
    #[arg(long, value_name = "NAME")]
    pub town: Option<String>,
    /// A box, in degrees
    #[arg(long, value_name = "W,S,E,N", allow_hyphen_values = true, value_parser = extent)]
    pub bbox: Option<Extent>,
    /// Where roads and places come from [default: overture, or osm if only an Overpass server is named]
    #[arg(long, value_parser = choice::<MapSource>())]
    pub source: Option<MapSource>,
    /// Leave out the people
    #[arg(long)]
    pub no_people: bool,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// The study to write
    #[arg(long, value_name = "STUDY")]
    pub save: PathBuf,
}

#[derive(Debug, Args)]
#[command(group = clap::ArgGroup::new("map").args(["study", "demo", "roads"]).required(true))]
pub struct Solve {
    /// A saved study
    pub study: Option<PathBuf>,
    /// Which of its scenarios to answer [default: the one that was open]. A report holds them all
    #[arg(long, value_name = "NAME", requires = "study")]
    pub scenario: Option<String>,
    /// Start from a built-in study
    #[arg(long, value_name = "NAME", value_parser = choice::<Demo>())]
    pub demo: Option<Demo>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub tags: TagArgs,
    #[command(flatten)]
    pub customers: CustomerArgs,
    /// Instead of check-ins and profiles, a ready CS matrix: row a, column b
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "checkins",
        help_heading = "Customers"
    )]
    pub similarity: Option<PathBuf>,
    #[command(flatten)]
    pub people: PeopleArgs,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Debug, Args)]
#[command(mut_arg("own", |arg| arg.required_unless_present_any(["study", "demo"])))]
pub struct Check {
    /// Find the reach and the weights that suit the stores best, and test them on held-out stores
    #[arg(long)]
    pub tune: bool,
    #[command(flatten)]
    pub question: Solve,
}

#[derive(Debug, Args)]
#[command(mut_arg("checkins", |arg| arg.required(true)), mut_arg("profiles", |arg| arg.required(true)))]
pub struct Similarity {
    #[command(flatten)]
    pub customers: CustomerArgs,
    /// Only this place's row of the matrix; repeatable
    #[arg(long, value_name = "ID")]
    pub row: Vec<String>,
    /// Write poi,user,group for every customer
    #[arg(long, value_name = "OUT.csv")]
    pub clusters: Option<PathBuf>,
    /// Measure evalNS for k and n from 2 to 6, and use the pair that it suggests
    #[arg(long, conflicts_with_all = ["groups", "traits"])]
    pub suggest: bool,
    /// Print JSON in place of the table for people
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
#[command(group = clap::ArgGroup::new("map").args(["study", "demo", "roads", "download"]).required(true))]
pub struct CaseStudyArgs {
    /// A saved study
    pub study: Option<PathBuf>,
    /// Start from a built-in study
    #[arg(long, value_name = "NAME", value_parser = choice::<Demo>())]
    pub demo: Option<Demo>,
    /// Download San Diego County's roads and both chains, and keep them. With --slides or --save, other chains' shops and its people too
    #[arg(long, value_name = "WHEN", value_parser = choice::<AsOf>())]
    pub download: Option<AsOf>,
    /// The own chain
    #[arg(long, value_name = "COL=VALUE", required_unless_present_any = ["study", "demo", "download"])]
    pub own: Option<Filter>,
    /// The rival chain [default: every other place]
    #[arg(long, value_name = "COL=VALUE", requires = "own")]
    pub rival: Option<Filter>,
    /// Write the whole tour: one PDF with a slide to a step, or numbered PNGs
    #[arg(long, value_name = "FILE.pdf|png")]
    pub slides: Option<PathBuf>,
    /// Where people live, for the tour's last steps
    #[arg(long, value_name = "FILE")]
    pub people: Option<PathBuf>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Debug, Args)]
#[command(group = clap::ArgGroup::new("map").args(["demo", "roads"]).required(true))]
pub struct Generate {
    /// Start from a built-in study
    #[arg(long, value_name = "NAME", value_parser = choice::<Demo>())]
    pub demo: Option<Demo>,
    /// The folder for places.csv, checkins.csv and profiles.csv. A map with no places gets them on a tenth of its vertices
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Groups of customers at each place
    #[arg(long, value_name = "K", default_value_t = 4, value_parser = value_parser!(u8).range(1..=32))]
    pub groups: u8,
    /// Gaussian columns of each group's ten
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = value_parser!(u8).range(1..=10))]
    pub traits: u8,
    /// Customers in each group
    #[arg(long, value_name = "COUNT", default_value_t = 100, value_parser = value_parser!(u16).range(1..=10_000))]
    pub group_size: u16,
    /// The same seed gives the same files
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub input: Input,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// The network. An OpenStreetMap file also brings its places
    #[arg(long, value_name = "FILE")]
    pub roads: Option<PathBuf>,
    /// Places; repeatable
    #[arg(long, value_name = "FILE")]
    pub pois: Vec<PathBuf>,
    /// Keep the edges with both ends inside, and the places inside
    #[arg(long, value_name = "W,S,E,N", allow_hyphen_values = true, value_parser = extent)]
    pub bbox: Option<Extent>,
    /// [default: file for .cnode and DIMACS, else ground]
    #[arg(long, value_parser = choice::<Lengths>())]
    pub lengths: Option<Lengths>,
    /// The coordinate system of files that do not say
    #[arg(long, value_name = "EPSG:N|none")]
    pub crs: Option<CrsChoice>,
    /// Motorways, ramps, tunnels and bridges may hold places and sites
    #[arg(long)]
    pub all_roads: bool,
    /// The roads' layer, where the file has several
    #[arg(long, value_name = "NAME")]
    pub layer: Option<String>,
    /// The sheet of a workbook; repeatable [default: the first that suits]
    #[arg(long, value_name = "NAME")]
    pub sheet: Vec<String>,
    /// Of the text tables, in place of the guess
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<TextEncoding>,
    /// The column of longitudes or x, in each table that has it
    #[arg(long, value_name = "COL")]
    pub x_column: Option<String>,
    /// Likewise of latitudes or y
    #[arg(long, value_name = "COL")]
    pub y_column: Option<String>,
    /// Likewise of names
    #[arg(long, value_name = "COL")]
    pub name_column: Option<String>,
    /// Likewise of weights
    #[arg(long, value_name = "COL")]
    pub weight_column: Option<String>,
    /// Any other column's meaning: id, category, role, address, position, cost, user or place; repeatable
    #[arg(long, value_name = "COL=MEANING", value_parser = column_meaning)]
    pub column: Vec<(String, Meaning)>,
    /// A newer copy of a list that the study has updates its places, and keeps their tags
    #[arg(long)]
    pub update_places: bool,
    /// --candidates is a newer copy of the study's list. Letters, status and notes are kept
    #[arg(long)]
    pub update_candidates: bool,
    /// Several rows of one place, such as one for each week, are one place
    #[arg(long)]
    pub merge_repeats: bool,
    /// The roads' coordinate system, whatever their file says
    #[arg(long, value_name = "EPSG:N")]
    pub roads_crs: Option<Crs>,
    /// Lines of the roads' layer to leave out; repeatable
    #[arg(long, value_name = "COL=VALUE")]
    pub not_roads: Vec<Filter>,
    /// The roads' column of speeds, where its name does not say
    #[arg(long, value_name = "COL")]
    pub speed_column: Option<String>,
    /// What its numbers are in [default: by the column's name, or the country]
    #[arg(long, value_name = "UNIT", value_parser = choice::<SpeedUnit>())]
    pub speed_unit: Option<SpeedUnit>,
    /// Whether cars obey one-way streets [default: yes for drive-time, else no]
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new(), hide_possible_values = true)]
    pub one_way: Option<bool>,
    /// Make a junction wherever two lines cross
    #[arg(long)]
    pub join_crossings: bool,
    /// What to measure along the roads [default: distance]
    #[arg(long, value_name = "MODE", value_parser = choice::<Travel>())]
    pub travel: Option<Travel>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Tags (repeatable; letter case is ignored; COL=* is any value)")]
pub struct TagArgs {
    /// Places to be near
    #[arg(long, value_name = "COL=VALUE")]
    pub positive: Vec<Filter>,
    /// Places to be away from
    #[arg(long, value_name = "COL=VALUE")]
    pub negative: Vec<Filter>,
    /// Places with customers like the new store's
    #[arg(long, value_name = "COL=VALUE")]
    pub reference: Vec<Filter>,
    /// Multiply those places' influence by W
    #[arg(long, value_name = "COL=VALUE:W", value_parser = weight_rule)]
    pub weight_for: Vec<(Filter, Weight)>,
    /// Their own reach, in place of --reach; the last match wins
    #[arg(long, value_name = "COL=VALUE:D", value_parser = length_rule)]
    pub reach_for: Vec<(Filter, TypedLength)>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "People")]
#[group(id = "people-flags")]
pub struct PeopleArgs {
    /// Where people are: points, polygons or a GeoTIFF grid with a count of people; repeatable
    #[arg(long, value_name = "FILE")]
    pub people: Vec<PathBuf>,
    /// The column that counts them [default: a usual name, or one person to a row]
    #[arg(long, value_name = "COL", requires = "people")]
    pub people_column: Option<String>,
    /// The counts, joined to the shapes of --people by id
    #[arg(long, value_name = "FILE", requires = "people")]
    pub people_table: Option<PathBuf>,
    /// The chain's own stores; repeatable
    #[arg(long, value_name = "COL=VALUE")]
    pub own: Vec<Filter>,
    /// Its rivals' stores; repeatable
    #[arg(long, value_name = "COL=VALUE")]
    pub rival: Vec<Filter>,
    /// What the new store is for [default: score]
    #[arg(long, value_parser = choice::<Goal>())]
    pub goal: Option<Goal>,
    /// Under score, how much 1,000 people count, where one positive place counts 1
    #[arg(long, value_name = "W", allow_hyphen_values = true, value_parser = size)]
    pub people_weight: Option<f64>,
    /// Under share, the distance over which a store's pull halves [default: a quarter of the reach]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub halving: Option<TypedLength>,
    /// Under share, the pull of all that is not on the map [default: 0.25]
    #[arg(long, value_name = "PULL", allow_hyphen_values = true, value_parser = size)]
    pub elsewhere: Option<f64>,
    /// Under share, a new store's size, where the median store's is 1 [default: the own stores' median]
    #[arg(long, value_name = "SIZE", allow_hyphen_values = true, value_parser = size)]
    pub new_size: Option<f64>,
    /// Under any goal, only roads as good as this share of the own stores' sites, such as 0.25
    #[arg(long, value_name = "SHARE", allow_hyphen_values = true, value_parser = share)]
    pub like_mine: Option<f64>,
    /// Under lookalike, learn from the --reference places even where there are own stores
    #[arg(long)]
    pub like_references: bool,
    /// Places that the look-alike model is not to count as shops; repeatable
    #[arg(long, value_name = "COL=VALUE")]
    pub not_shops: Vec<Filter>,
    /// Plan this many new stores together
    #[arg(long, value_name = "P", conflicts_with = "top", value_parser = value_parser!(u16).range(1..=MOST_STORES as i64))]
    pub stores: Option<u16>,
    /// Choose them among the --candidates alone
    #[arg(long)]
    pub only_candidates: bool,
    /// What the chosen candidates may cost together. It implies --only-candidates, and without --stores takes as many as fit
    #[arg(long, value_name = "COST", allow_hyphen_values = true, value_parser = size, conflicts_with = "top")]
    pub budget: Option<f64>,
    /// Only the candidates that match: COL=VALUE, COL>=N or COL<=N; repeatable
    #[arg(long, value_name = "COL=VALUE")]
    pub candidates_where: Vec<Condition>,
    /// Close these own stores, as a what-if; repeatable
    #[arg(long, value_name = "COL=VALUE")]
    pub close: Vec<Filter>,
    /// Close the K own stores that together lose least
    #[arg(long, value_name = "K", value_parser = value_parser!(u16).range(1..))]
    pub close_best: Option<u16>,
    /// Own stores that are never chosen to close or move; repeatable
    #[arg(long, value_name = "COL=VALUE")]
    pub never_close: Vec<Filter>,
    /// Find the own store, and the new place for it, that together gain most
    #[arg(long, conflicts_with_all = ["stores", "only_candidates", "budget", "top"])]
    pub move_best: bool,
    /// The least road distance between two new stores [default: 0]
    #[arg(long, value_name = "D")]
    pub apart: Option<super::values::LengthOrZero>,
    /// Rank the candidates by a column of their file, or a number of their JSON such as gain. W is negative where less is better; repeatable
    #[arg(long, value_name = "COL:W", value_parser = super::values::weighted_column)]
    pub scorecard: Vec<(String, f64)>,
    /// A column of the people file to average in each ring; repeatable [default: those named like an income, an age or a rate]
    #[arg(long, value_name = "COL", requires = "people")]
    pub mean: Vec<String>,
    /// A count of the people file to add, times W, to the one that drives the goal; repeatable
    #[arg(long, value_name = "COL:W", value_parser = super::values::weighted_column)]
    pub blend: Vec<(String, f64)>,
    /// Up to four reaches to report each site's figures within [default: half the reach, the reach, and twice it]
    #[arg(
        long,
        value_name = "D,D,…",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    pub rings: Vec<TypedLength>,
    /// A further column of the people file to sum in each ring; repeatable
    #[arg(long, value_name = "COL", requires = "people")]
    pub count: Vec<String>,
    /// The own stores' column of sales, to set beside the estimates [default: a usual name]
    #[arg(long, value_name = "COL")]
    pub sales_column: Option<String>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Customers")]
pub struct CustomerArgs {
    /// Who went where: user, poi. With no profiles, a place counts by its customers
    #[arg(long, value_name = "FILE")]
    pub checkins: Option<PathBuf>,
    /// Who they are: user, then one column per attribute
    #[arg(long, value_name = "FILE", requires = "checkins")]
    pub profiles: Option<PathBuf>,
    /// k, the most groups of customers at a place [default: 4]
    #[arg(long, value_name = "K", value_parser = value_parser!(u8).range(1..=32))]
    pub groups: Option<u8>,
    /// n, the traits of a group [default: 4]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..))]
    pub traits: Option<u8>,
    /// What a trait's σ is divided by [default: mean]
    #[arg(long, value_name = "RULE", value_parser = choice::<TraitRule>())]
    pub trait_rule: Option<TraitRule>,
    /// Correct a column's kind: number, two-valued, ordered, unordered or ignored; repeatable
    #[arg(long, value_name = "COL=KIND", value_parser = column_kind)]
    pub kind: Vec<(String, AttributeKind)>,
    /// Order a column's levels, lowest first; repeatable
    #[arg(long, value_name = "COL=A,B,C")]
    pub order: Vec<Filter>,
    /// Scale a column from its least value and not from zero; repeatable
    #[arg(long, value_name = "COL")]
    pub min_max: Vec<String>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub struct Search {
    /// All three give the same site [default: aep]
    #[arg(long, value_parser = choice::<Algorithm>())]
    pub algorithm: Option<Algorithm>,
    /// K sites, each the best that is at least the spacing by road from the earlier ones
    #[arg(long, value_name = "K", value_parser = value_parser!(u16).range(1..=MOST_SITES as i64))]
    pub top: Option<u16>,
    /// In the network's unit, or as 500m, 2km, 1mi or 5min [default: a twentieth of the map's width, or an automatic reach]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub spacing: Option<TypedLength>,
    /// Polygons that a site must lie in; repeatable
    #[arg(long, value_name = "FILE")]
    pub within: Vec<PathBuf>,
    /// Only these polygons of the --within files; repeatable
    #[arg(long, value_name = "COL=VALUE", requires = "within")]
    pub zones: Vec<Filter>,
    /// Polygons that a site must lie outside; repeatable
    #[arg(long, value_name = "FILE")]
    pub avoid: Vec<PathBuf>,
    /// No site is less than D by road from those places, tagged or not; repeatable
    #[arg(long, value_name = "COL=VALUE:D", value_parser = length_rule)]
    pub keep_away: Vec<(Filter, TypedLength)>,
    /// A place's distance counts as at most D. auto takes D from how the tagged places are spaced
    #[arg(long, value_name = "D|auto|none", allow_hyphen_values = true)]
    pub reach: Option<TypedReach>,
    /// The classes of road that may hold a site
    #[arg(long, value_name = "CLASS,…", value_delimiter = ',', value_parser = choice::<RoadClass>())]
    pub site_roads: Vec<RoadClass>,
    /// Candidates to rank, with an optional cost or rent column
    #[arg(long, value_name = "FILE")]
    pub candidates: Option<PathBuf>,
    /// List each place's part in each site's score
    #[arg(long)]
    pub why: bool,
    /// See how far the best site moves when the influences vary by ±20%
    #[arg(long)]
    pub how_sure: bool,
}

#[derive(Debug, Args, Default)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Print JSON in place of the table for people
    #[arg(long)]
    pub json: bool,
    /// Write x,y,score for every vertex
    #[arg(long, value_name = "FILE.csv")]
    pub scores: Option<PathBuf>,
    /// By extension: png, svg, pdf, geojson, csv, xlsx; repeatable
    #[arg(long, value_name = "FILE")]
    pub export: Vec<PathBuf>,
    /// The tables of a geojson, csv or xlsx export [default: all]
    #[arg(long, value_name = "TABLE,…", value_delimiter = ',', value_parser = choice::<SheetKind>())]
    pub tables: Vec<SheetKind>,
    /// A picture's size in pixels [default: 1920x1080]
    #[arg(long, value_name = "WxH")]
    pub size: Option<Size>,
    /// A picture with no title and no side column. It keeps the legend and the credit
    #[arg(long)]
    pub map_only: bool,
    /// A picture's or report's title
    #[arg(long)]
    pub title: Option<String>,
    /// Draw pictures in the dark theme
    #[arg(long)]
    pub dark: bool,
    /// Show distances in miles
    #[arg(long)]
    pub miles: bool,
    /// Write one page for each site and candidate
    #[arg(long, value_name = "FILE.pdf")]
    pub site_sheets: Option<PathBuf>,
    /// Who the report is by
    #[arg(long, value_name = "NAME", requires = "report")]
    pub author: Option<String>,
    /// The author's comment, for the report's first page
    #[arg(long, value_name = "TEXT", requires = "report")]
    pub comment: Option<String>,
    /// Write one PDF: the recommendation, a page for each site, the tables, and an appendix
    #[arg(long, value_name = "FILE.pdf")]
    pub report: Option<PathBuf>,
    /// Write a polygon for each ring of each site, candidate and own store
    #[arg(long, value_name = "FILE.geojson")]
    pub trade_areas: Option<PathBuf>,
    /// Save the study
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
}
