-- Which tag a word in a document's row means, and the tags that are made when it means none.

-- A path without spaces around its steps, and without empty steps.
create function accession.tidy_path(path text) returns text
language sql immutable as $$
    select case when strpos(path, '/') = 0 then path
                else btrim(regexp_replace(path, '\s*(/\s*)+', '/', 'g'), '/') end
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
create function accession.tag_rule(said text, moment uuid) returns table (tag_id uuid)
language sql stable as $$
    select coalesce(
        (select id from tags where source_ref = said and accession.stood(id, moment)),
        (select id from tags where octet_length(said) = 36 and id = accession.as_uuid(said)),
        (select id from tags
         where accession.fold(name) = accession.fold(said collate "default") and accession.stood(id, moment)
         order by accession.is_exactly(name, said) desc, id limit 1),
        (select id from tags
         where strpos(said, '/') > 0 and accession.fold(source_ref) = accession.fold(said)
           and not accession.same_block(id, moment)
         order by accession.is_exactly(source_ref, said) desc, id limit 1))
$$;

-- Gives "wanted_tags" their targets: all as of the file's end, or else those that have none as of
-- their first use. A word as written comes first: "Brief / Karte" may be a name, and no untidy path.
create procedure accession.look_up_tags(block text, at_end boolean)
language plpgsql set enable_seqscan = off as $$
begin
    -- Planning the rule would be a tenth of a single scan's import.
    if not exists (select from wanted_tags where at_end or target_id is null) then
        return;
    end if;
    update wanted_tags w set target_id = (
        select coalesce((select tag_id from accession.tag_rule(w.said, moment)),
                        (select tag_id from accession.tag_rule(accession.tidy_path(w.said), moment)
                         where accession.tidy_path(w.said) <> w.said))
        from accession.id_in(block, case when at_end then accession.last_place() else w.since end) moment)
    where at_end or target_id is null;
end $$;

-- Creates the paths and orphans that "wanted_tags" lacks, each with the id of the place where a
-- row-at-a-time import would have made it. Paths go first: no orphan can stand in for a path,
-- but a path's node can stand in for a later orphan.
create procedure accession.create_wanted_tags(block text)
language plpgsql as $$
begin
    with node as (
        select distinct on (step.source_ref) step.*, accession.id_in(block, w.since - 64 + step.depth) as id
        from wanted_tags w, accession.tidy_path(w.said) path, accession.path_steps(path) step
        where w.target_id is null and strpos(path, '/') > 0
          and not exists (select from tags t where t.source_ref = step.source_ref)
        order by step.source_ref, w.since)
    insert into proposals (key, id, is_new, fields)
    select node.source_ref, node.id, true, jsonb_build_object(
               'source_ref', node.source_ref, 'name', node.name,
               'parent_id', coalesce(parent.id, accession.find('tags', node.parent_ref)))
    from node left join node parent on parent.source_ref = node.parent_ref;
    if found then
        call accession.merge('tags');
        call accession.apply_edits();
        call accession.look_up_tags(block, at_end => false);
    end if;

    insert into proposals (key, id, is_new, fields)
    select id, id, true, jsonb_build_object('name', name)
    from (select distinct on (accession.fold(name)) name, accession.id_in(block, since) as id
          from wanted_tags, accession.tidy_path(said) name
          where target_id is null and name <> ''
          order by accession.fold(name), since) orphan;
    call accession.merge('tags');
    call accession.apply_edits();
end $$;

-- Takes the view "tag_uses" (said, place) and its summary "tag_words" (said, since). Leaves
-- "resolved_tags" (said, since, until, target_id).
--
-- A word's meaning only ever moves on to a better match. So the tag that it means in the end, it
-- has meant since that tag was made; only the rare word used before then is resolved use by use.
create procedure accession.resolve_tags()
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    create temp table wanted_tags as
    select said, since, accession.last_place() as until, null::uuid as target_id from tag_words;
    call accession.look_up_tags(block, at_end => false);

    if exists (select from wanted_tags where target_id is null) then
        call accession.create_wanted_tags(block);
        call accession.look_up_tags(block, at_end => true);
        with shifting as (
            delete from wanted_tags
            where target_id is not null and not accession.stood(target_id, accession.id_in(block, since))
            returning said)
        insert into wanted_tags (said, since, until)
        select said, place, place from tag_uses
        where exists (select from shifting) and said in (select said from shifting);
        call accession.look_up_tags(block, at_end => false);
    end if;

    create temp table resolved_tags as
    select said, min(since) as since, max(until) as until, target_id from wanted_tags group by said, target_id;
    analyze resolved_tags (said);
end $$;
