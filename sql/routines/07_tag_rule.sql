-- Which tag a word in a document's row means, and the tags that are made when it means none.

-- A path without spaces around its steps, and without empty steps.
create function accession.tidy_path(path text) returns text
language sql immutable as $$
    select btrim(regexp_replace(path, '\s*(/\s*)+', '/', 'g'), '/')
$$;

-- A path and its ancestors, from the root down.
create function accession.path_steps(path text)
returns table (depth integer, source_ref text, name text, parent_ref text)
language sql immutable as $$
    select depth, array_to_string(steps[:depth], '/'), steps[depth],
           nullif(array_to_string(steps[:depth - 1], '/'), '')
    from string_to_array(path, '/') steps, generate_series(1, cardinality(steps)) depth
$$;

-- The tag rule: by source_ref, by exact name, by name ignoring case, by path ignoring case.
--
-- Among several it PICKS the lowest id, on purpose. A letter under the twin of the tag that was
-- meant is still found, and a letter under no tag is not. The sender rule does the opposite, for
-- its own reason; the two share no helper, so that neither is changed along with the other.
create function accession.tag_rule(said text, moment uuid) returns uuid
language plpgsql stable set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
begin
    return coalesce(
        (select id from tags where source_ref = said and accession.stood(id, moment)),
        (select id from tags where id = accession.as_uuid(said)),
        (select id from tags
         where accession.fold(name) = accession.fold(said collate "default") and accession.stood(id, moment)
         order by normalize(name) = said desc, id limit 1),
        (select id from tags
         where strpos(said, '/') > 0 and accession.fold(source_ref) = accession.fold(said)
           and not accession.same_block(id, moment)
         order by normalize(source_ref) = said desc, id limit 1));
end $$;

-- A word as written comes first: "Brief / Karte" may be a name rather than an untidy path.
create function accession.tag_for(said text, moment uuid) returns uuid
language sql stable as $$
    select coalesce(accession.tag_rule(said, moment),
                    case when accession.tidy_path(said) <> said
                         then accession.tag_rule(accession.tidy_path(said), moment) end)
$$;

-- Creates the paths and orphans that "wanted_tags" lacks, each with the id of the place where a
-- row-at-a-time import would have made it. Paths go first: no orphan can stand in for a path,
-- but a path's node can stand in for a later orphan.
create procedure accession.create_wanted_tags(block text)
language plpgsql as $$
begin
    with node as (
        select distinct on (step.source_ref) step.*, accession.id_in(block, w.first - 64 + step.depth) as id
        from wanted_tags w, accession.tidy_path(w.said) path, accession.path_steps(path) step
        where w.target_id is null and strpos(path, '/') > 0
          and not exists (select from tags t where t.source_ref = step.source_ref)
        order by step.source_ref, w.first)
    insert into proposals (key, id, is_new, fields)
    select node.source_ref, node.id, true, jsonb_build_object(
               'source_ref', node.source_ref, 'name', node.name,
               'parent_id', coalesce(parent.id, accession.find('tags', node.parent_ref)))
    from node left join node parent on parent.source_ref = node.parent_ref;
    call accession.merge('tags');
    call accession.apply_edits();

    insert into proposals (key, id, is_new, fields)
    select distinct on (accession.fold(name)) id, id, true, jsonb_build_object('name', name)
    from wanted_tags w, accession.tidy_path(w.said) name, accession.id_in(block, w.first) id
    where w.target_id is null and name <> '' and accession.tag_for(w.said, id) is null
    order by accession.fold(name), w.first;
    call accession.merge('tags');
    call accession.apply_edits();
end $$;

-- Takes the view "tag_uses" (said, place) and leaves "resolved_tags" (said, since, until, target_id).
--
-- A word's meaning only ever moves on to a better match, so where its first and last use agree,
-- all between do. Only the rare word that changes its meaning is resolved use by use.
create procedure accession.resolve_tags()
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    create temp table wanted_tags as
    select said, min(place) as first, max(place) as last,
           accession.tag_for(said, accession.id_in(block, 0)) as target_id
    from tag_uses group by said;

    if exists (select from wanted_tags where target_id is null) then
        call accession.create_wanted_tags(block);
        update wanted_tags set target_id = accession.tag_for(said, accession.id_in(block, first));
        with shifting as (
            delete from wanted_tags
            where last > first and target_id is distinct from accession.tag_for(said, accession.id_in(block, last))
            returning said)
        insert into wanted_tags
        select said, min(place), max(place), accession.tag_for(said, accession.id_in(block, place)) as target_id
        from tag_uses
        where exists (select from shifting) and said in (select said from shifting)
        group by said, target_id;
    end if;

    create temp table resolved_tags as select said, first as since, last as until, target_id from wanted_tags;
    analyze resolved_tags;
end $$;
