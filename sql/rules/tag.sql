-- Which tag a word in a document's row means, and the tags that are made when it means none.

create function accession.is_untidy(path text) returns boolean
language sql immutable as $$
    select path ~ '^/|\s/|/[\s/]|/$'
$$;

-- A path without spaces around its steps, and without empty steps.
create function accession.tidy_path(path text) returns text
language sql immutable as $$
    select case when accession.is_untidy(path) then btrim(regexp_replace(path, '\s*(/\s*)+', '/', 'g'), '/') else path end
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
create function accession.tag_rule(written text, moment uuid) returns table (tag_id uuid)
language sql stable as $$
    select coalesce(
        (select id from tags where source_ref = tag_rule.written and accession.existed_at(id, tag_rule.moment)),
        (select id from tags where octet_length(tag_rule.written) = 36 and id = accession.as_uuid(tag_rule.written)),
        (select id from tags
         where accession.fold(name) = accession.fold(tag_rule.written collate "default")
           and accession.existed_at(id, tag_rule.moment)
         order by accession.is_exactly(name, tag_rule.written) desc, id limit 1),
        (select id from tags
         where strpos(tag_rule.written, '/') > 0 and accession.fold(source_ref) = accession.fold(tag_rule.written)
           and not accession.same_block(id, tag_rule.moment)
         order by accession.is_exactly(source_ref, tag_rule.written) desc, id limit 1))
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
        select coalesce((select tag_id from accession.tag_rule(w.name, moment)),
                        (select tag_id from accession.tag_rule(accession.tidy_path(w.name), moment)
                         where accession.tidy_path(w.name) <> w.name))
        from accession.id_in(block, case when at_end then accession.last_position() else w.since end) moment)
    where at_end or target_id is null;
end $$;

-- Creates the paths and orphans that "wanted_tags" lacks, each with the id of the position where a
-- row-at-a-time import would have made it. Paths go first: no orphan can stand in for a path,
-- but a path's node can stand in for a later orphan.
create procedure accession.create_wanted_tags(block text)
language plpgsql as $$
begin
    call accession.open_work_tables('staged_tags');
    with node as (
        select distinct on (step.source_ref) step.*,
               accession.id_in(block, accession.step_position(w.since, step.depth)) as id
        from wanted_tags w, accession.tidy_path(w.name) path, accession.path_steps(path) step
        where w.target_id is null and strpos(path, '/') > 0
          and not exists (select from tags t where t.source_ref = step.source_ref)
        order by step.source_ref, w.since)
    insert into staged_tags (key, new_id, parent_id)
    select node.source_ref, node.id, coalesce(parent.id, accession.find('tags', node.parent_ref))
    from node left join node parent on parent.source_ref = node.parent_ref
    order by node.id;
    if found then
        call accession.free_staged_keys('tags');
        call accession.merge('tags');
        call accession.open_work_tables('staged_tags');
        call accession.look_up_tags(block, at_end => false);
    end if;

    insert into staged_tags (new_id, name)
    select * from (select distinct on (accession.fold(tidy)) accession.id_in(block, since), tidy
                   from wanted_tags, accession.tidy_path(name) tidy
                   where target_id is null and tidy <> ''
                   order by accession.fold(tidy), since) orphan
    order by 1;
    call accession.merge('tags');
end $$;

-- Adds the "word_meanings" of the tags in "first_uses".
--
-- A word's meaning only ever moves on to a better match. So the tag that it means in the end, it
-- has meant since that tag was made; only the rare word used before then is resolved use by use.
create procedure accession.resolve_tags()
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    if not exists (select from staged_words where is_tag) then
        return;
    end if;
    call accession.open_work_tables('wanted_tags');
    insert into wanted_tags (word, since, until, name)
    select word, since, accession.last_position(), name from first_uses join staged_words on id = word where is_tag;
    call accession.look_up_tags(block, at_end => false);

    if exists (select from wanted_tags where target_id is null) then
        call accession.create_wanted_tags(block);
        call accession.look_up_tags(block, at_end => true);
        with shifting as (
            delete from wanted_tags
            where target_id is not null and not accession.existed_at(target_id, accession.id_in(block, since))
            returning word, name)
        insert into wanted_tags (word, since, until, name)
        select word, at_position, at_position, name from accession.staged_entries() join shifting using (word)
        where exists (select from shifting);
        call accession.look_up_tags(block, at_end => false);
    end if;

    insert into word_meanings (word, since, until, target_id)
    select word, min(since), max(until), target_id from wanted_tags group by word, target_id;
end $$;
