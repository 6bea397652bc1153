-- Who has a name: the rule for senders, and for any person whom a catalogue only names.

-- The sender rule: those with exactly this name, else those with it ignoring case. One is the
-- sender; two or more are the candidates of a question, and the sender is nobody.
--
-- It ABSTAINS where the tag rule picks, on purpose. A wrong sender looks filled in and is never
-- checked again; an empty one is. The two share no helper, so that neither is changed along with
-- the other.
--
-- A file name gives its last name apart, which must then be the person's. A catalogue gives the
-- text as written, which is what an institution or group matches on.
create function accession.sender_rule(
    full_name text, last_name text, as_written text, maiden_name text, moment uuid)
returns table (candidates uuid[])
language sql stable as $$
    select case when cardinality(ids) > 1 then array(select distinct unnest(ids) order by 1) else ids end
    from (
        select coalesce(array_agg(id) filter (where exact), array_agg(id), '{}') as ids
        from (
            select p.id, accession.is_exactly(accession.full_name(p.first_name, p.last_name), sender_rule.full_name) as exact
            from persons p
            where accession.fold(accession.full_name(p.first_name, p.last_name))
                  = accession.fold(sender_rule.full_name collate "default")
              and p.first_name <> '' and p.last_name <> ''
              and (sender_rule.last_name is null
                   or accession.fold(btrim(p.last_name)) = accession.fold(sender_rule.last_name))
              -- "geb. Kurz" rules out a namesake who is known to have been born otherwise.
              and (sender_rule.maiden_name is null or coalesce(
                       (select bool_or(accession.fold(a.last_name) = accession.fold(sender_rule.maiden_name))
                        from person_name_aliases a where a.person_id = p.id and a.type = 'MAIDEN_NAME'), true))
            union all
            select p.id, accession.is_exactly(accession.full_name(p.first_name, p.last_name), sender_rule.as_written)
            from persons p
            where p.person_type <> 'PERSON'
              and accession.fold(accession.full_name(p.first_name, p.last_name))
                  = accession.fold(sender_rule.as_written collate "default")
        ) namesake
        where accession.existed_at(id, moment)
    ) found
$$;

-- The sender rule for one name, among the persons as they are now.
create function accession.senders_named(full_name text, last_name text, as_written text default null) returns uuid[]
language plpgsql stable set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
begin
    return (select candidates from accession.sender_rule(full_name, last_name, as_written, null, null));
end $$;

-- The one of the sender rule's answer, or nobody.
create function accession.the_one(candidates uuid[]) returns uuid
language sql immutable as $$
    select case when cardinality(candidates) = 1 then candidates[1] end
$$;
