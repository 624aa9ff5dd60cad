//! Chains of definitions: reading, saving and comparing them.

use crate::engine::{Link, MacroEngine, Scope};
use crate::session::run::Run;
use crate::session::state::EditEffect;
use crate::session::target::Target;
use crate::session::{Action, Result, Session, SessionError};
use crate::source::nearest;
use indexmap::IndexMap;
use std::path::Path;

/// A name that means different things in two chains. At least one side is there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChainDifference {
    pub old: Option<Link>,
    pub new: Option<Link>,
}

impl Session {
    /// The chain in force, newest link first.
    pub fn links(&self) -> Vec<Link> {
        self.language_in_force().links(None).unwrap_or_default()
    }

    /// The same in the frame at `level`, if the stopped expansion has one.
    pub fn links_at(&self, level: Option<usize>) -> Vec<Link> {
        let in_frame = |level| {
            let language = self.run_with_frame(level).ok()?.language()?;
            let mut links = language.fork_at_frame(level).links(None)?;
            // A fork has no frames, and so calls every definition global.
            let is_local = |it: &Link| matches!(it.scope, Scope::Local(owner) if owner <= level);
            let mut locals = self.links().into_iter().filter(is_local).peekable();
            for link in &mut links {
                let is_same = |it: &Link| it.name == link.name && it.defined_at == link.defined_at;
                if let Some(local) = locals.next_if(is_same) {
                    link.scope = local.scope;
                }
            }
            Some(links)
        };
        level.and_then(in_frame).unwrap_or_else(|| self.links())
    }

    pub fn saved_chain(&self, name: &str) -> Result<Vec<Link>> {
        let links = self.language_in_force().links(Some(name));
        links
            .or_else(|| self.language().links(Some(name)))
            .ok_or_else(|| self.no_such_chain(name))
    }

    pub fn saved_chains(&self) -> Vec<String> {
        self.language_in_force().saved_chains()
    }

    /// The definition of a name, then those that it hides.
    pub fn definitions(&self, name: &str) -> Result<Vec<Link>> {
        definitions_among(self.links(), name)
    }

    /// Names the chain in force, or the selected frame's, as a value.
    pub fn save_chain(&mut self, name: &str) -> Result<()> {
        let chain = self.selected_language();
        if self.attached_run().and_then(Run::language).is_none() {
            self.ensure_not_stopped()?;
            self.change_workspace();
            self.keep_saved_chain(name, &chain);
            return Ok(());
        }
        // The run and the workspace both get it, so that it lasts whether the run finishes or not.
        self.keep_saved_chain(name, &chain);
        let name = name.to_owned();
        self.edit(EditEffect::SameOutput, move |target| {
            if let Target::Macros(language) = target {
                language.save_chain(&name, &chain);
            }
        })
    }

    pub fn use_chain(&mut self, name: &str) -> Result<()> {
        self.change(Action::UseChain(name.into()))
    }

    /// Compares two saved chains, or one with the chain in force. The oldest name comes first.
    pub fn compare_chains(&self, old: &str, new: Option<&str>) -> Result<Vec<ChainDifference>> {
        let old = meanings(self.saved_chain(old)?);
        let new = meanings(new.map_or_else(|| Ok(self.links()), |name| self.saved_chain(name))?);
        let added = new.keys().filter(|name| !old.contains_key(*name));
        let difference = |name: &String| {
            let sides = [old.get(name), new.get(name)];
            let [was, is] = sides.map(|link| link.map(|it| (&it.text, &it.details, it.traced)));
            let [old, new] = sides.map(|link| link.cloned());
            (was != is).then_some(ChainDifference { old, new })
        };
        Ok(old.keys().chain(added).filter_map(difference).collect())
    }

    /// Writes the chain in force as source that [`load`](Self::load) restores.
    pub fn write_chain(&mut self, path: &Path) -> Result<()> {
        let source = self.language_in_force().chain_source(self.sources());
        let source = source.map_err(SessionError::ChainNotWritable)?;
        Ok(self.host().write_file(path, source.as_bytes())?)
    }

    pub(super) fn no_such_chain(&self, name: &str) -> SessionError {
        SessionError::NoSuchChain {
            name: name.into(),
            near: nearest(name, self.saved_chains()),
        }
    }
}

/// The links of a name, of which there is at least one.
pub(super) fn definitions_among(links: Vec<Link>, name: &str) -> Result<Vec<Link>> {
    let (found, others): (Vec<_>, Vec<_>) = links.into_iter().partition(|link| link.name == name);
    if found.is_empty() {
        return Err(SessionError::NoSuchMacro {
            name: name.into(),
            near: nearest(name, others.into_iter().map(|link| link.name)),
        });
    }
    Ok(found)
}

/// The link that each name means, oldest first.
fn meanings(links: Vec<Link>) -> IndexMap<String, Link> {
    let in_force = links.into_iter().rev().filter(|link| !link.hidden);
    in_force.map(|link| (link.name.clone(), link)).collect()
}
