//! Frames: parts of an array or a record that a conditional update leaves alone in each of its cases.
//!
//! No atom of the input says that such a part is the same before and after, so the search can only learn clauses
//! about whole paths through a chain of updates, and there are exponentially many. Once a query has had some
//! conflicts, the atoms are made, and the search *probes* each: it tries the atom false, and then each case. That
//! adds no clause but instances of the axioms of arrays, so a wrong guess at a frame costs only time.

use std::cmp::Reverse;

use entente_logic::{ArrayOp, IdVec, Op, Stop, TermClasses, TermId};
use entente_sat::Lit;
use entente_theory_api::{Graph, Lemma, Representation, Rule};
use rustc_hash::{FxHashMap, FxHashSet};

use super::views::{Observer, View, ViewId, Views};
use super::{Activity, Encoder};

/// After so many conflicts, shorter chains are probed too.
const LONG_SEARCH: u64 = 1 << 16;
/// A look begins no further walk after one view for each node that the e-graph had at the first look, and breaks
/// off a walk after so many.
const MAX_VIEWS_PER_NODE: usize = 4;
/// No look before the query has done so much work for each node.
const WORK_PER_NODE: u64 = 4;

/// When a query looks for frames, and where it has looked.
#[derive(Default)]
pub(crate) struct FrameSchedule {
    pub conflicts: u64,
    last_look: u64,
    allowance: usize,
    followed: FxHashSet<TermId>,
}

/// Two views that may be equal in each case of an update.
struct Frame {
    after: ViewId,
    before: ViewId,
    /// A literal for each case but one.
    cases: Vec<Lit>,
}

/// The outermost observer of some views, and a term that stands for all their origins.
type Chain = (Option<Observer>, TermId);

/// For an array or a value of a datatype, the other side and the literal of each equality that it is in.
type Equalities = FxHashMap<TermId, Vec<(TermId, Lit)>>;

impl Encoder<'_> {
    #[inline]
    pub fn probe_frames_if_due(&mut self, schedule: &mut FrameSchedule) -> Result<(), Stop> {
        let first = self.clausifier.config.frame_conflicts;
        let is_due = schedule.conflicts >= first.max(4 * schedule.last_look)
            && first > 0
            && self.budget.work() >= WORK_PER_NODE * self.graph.node_count() as u64;
        if is_due { self.probe_frames(schedule) } else { Ok(()) }
    }

    #[cold]
    fn probe_frames(&mut self, schedule: &mut FrameSchedule) -> Result<(), Stop> {
        if std::mem::replace(&mut schedule.last_look, schedule.conflicts) == 0 {
            schedule.allowance = self.graph.node_count();
        }
        let equalities = self.equalities_of_structures()?;
        let mut views = self.follow_reads(&equalities, schedule)?;
        let order = views.connect(&self.language.signature, self.terms);
        let mut frames: Vec<Frame> = order.iter().filter_map(|&id| self.frame_of_ite(&views, id)).collect();
        order.iter().for_each(|&id| frames_of_equalities(&views, id, &equalities, &mut frames));

        let chains = chains(&views, &equalities);
        let mut lengths: FxHashMap<Chain, u64> = FxHashMap::default();
        frames.iter().for_each(|frame| *lengths.entry(chains[frame.after]).or_default() += 1);
        let config = &self.clausifier.config;
        let least =
            if schedule.conflicts < LONG_SEARCH { config.frame_chain } else { config.frame_chain / 4 };
        let is_chain = |id: ViewId| lengths.get(&chains[id]).is_some_and(|&length| length >= least);
        frames.retain(|frame| is_chain(frame.after));
        if frames.is_empty() {
            return Ok(());
        }
        // The last update goes first, since what is asked of the last state may be why it changes nothing. Within an
        // update, inner choices go first.
        let subject = |id: ViewId| views.entries[id].view.subject;
        frames.sort_by_key(|frame| (Reverse(subject(frame.before)), subject(frame.after)));
        // The conflicts of the probes are no sign that the search is stuck.
        schedule.last_look += frames.len() as u64;
        let owner = self.representing(subject(frames[0].after), Representation::Classes);
        let chained: Vec<ViewId> = order.into_iter().filter(|&id| is_chain(id)).collect();
        let maker = owner.map_or(Activity::Graph, Activity::FinalCheck);
        self.on_behalf_of(maker, |this| this.add_probes(&views, &chained, frames))
    }

    fn add_probes(&mut self, views: &Views, chained: &[ViewId], frames: Vec<Frame>) -> Result<(), Stop> {
        self.clausifier.is_unfinished = true;
        for &id in chained {
            self.read_past_store(&views.entries[id].view)?;
        }
        for Frame { after, before, mut cases } in frames {
            self.budget.spend(32)?;
            let [after, before] =
                [after, before].map(|id| views.entries[id].view.term(&self.language.signature, self.terms));
            let (after, before) = (after?, before?);
            let same = self.equation_literal((after, before))?;
            // Two formulas clash only once they have values, so the cases are tried for each of those.
            if let Some(truth) = self.clausifier.literal_of(after) {
                cases = [&[truth], &cases[..], &cases[..]].concat();
            }
            if !self.assignment.is_fact(same) {
                self.assignment.probe(!same, &cases);
            }
        }
        self.finish()
    }

    fn equalities_of_structures(&self) -> Result<Equalities, Stop> {
        self.budget.spend(self.graph.node_count())?;
        let mut equalities = Equalities::default();
        for (a, b, lit) in self.graph.equalities() {
            let (a, b) = self.terms_of((a, b))?;
            if self.representing(a, Representation::Classes).is_some() {
                equalities.entry(a).or_default().push((b, lit));
                equalities.entry(b).or_default().push((a, lit));
            }
        }
        Ok(equalities)
    }

    /// The views that the reads and selectors of the graph lead to. Those of the latest states come first.
    fn follow_reads(&self, equalities: &Equalities, schedule: &mut FrameSchedule) -> Result<Views, Stop> {
        let (signature, terms) = (&self.language.signature, &*self.terms);
        let reads = self.graph.members().filter(|(term, _)| !schedule.followed.contains(term));
        // A read of what its own argument has just written leads nowhere.
        let with_subject = |(term, _)| {
            let view = View::of(term).source(signature, terms)?;
            let is_plain = view.source(signature, terms).is_some_and(|source| source.observers.is_empty());
            (!is_plain).then_some((Reverse(view.subject), term))
        };
        let mut reads: Vec<(Reverse<TermId>, TermId)> = reads.filter_map(with_subject).collect();
        reads.sort_unstable();
        let (mut views, mut work) = (Views::default(), 0);
        for (_, read) in reads {
            let mut pending = vec![View::of(read)];
            while let Some(view) = pending.pop().filter(|_| work < MAX_VIEWS_PER_NODE * schedule.allowance) {
                work += 1;
                if views.add(&view) {
                    pending.extend(view.source(signature, terms));
                    pending.extend(view.branches(terms).into_iter().flatten());
                    let others = equalities.get(&view.subject).filter(|_| !view.observers.is_empty());
                    pending.extend(others.into_iter().flatten().map(|&(other, _)| view.at(other)));
                }
            }
            schedule.followed.insert(read);
            if work >= schedule.allowance {
                break;
            }
        }
        self.budget.spend(8 * work).map(|()| views)
    }

    fn frame_of_ite(&self, views: &Views, after: ViewId) -> Option<Frame> {
        let entry = &views.entries[after];
        let before = entry.source.filter(|_| self.terms.op(entry.view.subject) == Op::Ite)?;
        let condition = self.clausifier.literal_of(self.terms.arguments(entry.view.subject)[0])?;
        Some(Frame { after, before, cases: vec![condition] })
    }

    /// If the view reads a store that may write elsewhere, says that it then reads the array below.
    fn read_past_store(&mut self, view: &View) -> Result<(), Stop> {
        let (Op::Array(ArrayOp::Store), &[base, written, _], Some(&read @ Observer::Read(index))) =
            (self.terms.op(view.subject), self.terms.arguments(view.subject), view.observers.last())
        else {
            return Ok(());
        };
        if written == index {
            return Ok(());
        }
        let path = vec![view.subject, base];
        let [after, before] = [view.subject, base].map(|subject| {
            View { subject, observers: [read].into_iter().collect() }
                .term(&self.language.signature, self.terms)
        });
        self.budget.spend(32)?;
        self.add_lemma(&Lemma {
            path,
            ..Lemma::one_of(Rule::StorePath, [(index, written), (after?, before?)])
        })
    }
}

/// The views that one equality leads to from this one, each with its literal.
fn equal_views(views: &Views, id: ViewId, equalities: &Equalities) -> impl Iterator<Item = (ViewId, Lit)> {
    let view = &views.entries[id].view;
    let others = equalities.get(&view.subject).filter(|_| !view.observers.is_empty());
    others.into_iter().flatten().filter_map(move |&(other, lit)| Some((views.id(&view.at(other))?, lit)))
}

/// For each view, the chain that equalities and sources join it to.
fn chains(views: &Views, equalities: &Equalities) -> IdVec<ViewId, Chain> {
    let origin = |id: ViewId| views.entries[views.entries[id].origin].view.subject;
    let (mut joined, mut chains) = (TermClasses::default(), IdVec::default());
    for id in views.entries.ids() {
        equal_views(views, id, equalities).for_each(|(other, _)| joined.join(origin(id), origin(other)));
    }
    let chain = |id: ViewId| (views.entries[id].view.observers.first().copied(), joined.find(origin(id)));
    chains.extend(views.entries.ids().map(chain));
    chains
}

/// A frame for each origin that two or more equalities lead a view to.
fn frames_of_equalities(views: &Views, after: ViewId, equalities: &Equalities, frames: &mut Vec<Frame>) {
    let entry = &views.entries[after];
    let with_origin = |(other, lit): (ViewId, Lit)| (views.entries[other].origin, lit);
    let mut cases: Vec<(ViewId, Lit)> = equal_views(views, after, equalities).map(with_origin).collect();
    cases.sort_unstable();
    for run in cases.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1 && run[0].0 != entry.origin) {
        frames.push(Frame { after, before: run[0].0, cases: run[1..].iter().map(|case| case.1).collect() });
    }
}
