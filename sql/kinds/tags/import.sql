-- Takes "staged_tags" and leaves them in the tree, with the ancestors that they imply.

-- The parent is the path less its last step, which is the whole name where that holds a slash.
create function accession.parent_path(path text, name text) returns text
language sql immutable as $$
    select case when strpos(name, '/') > 0 and right('/' || path, length(name) + 1) = '/' || name
                then left(path, -length(name) - 1)
                else left(path, -length(split_part(path, '/', -1)) - 1) end
$$;

create function accession.staged_name(s anyelement) returns text
language sql immutable as $$
    select coalesce(nullif(s.name, ''), split_part(s.key, '/', -1))
$$;

-- Stages the ancestors that neither the file nor the archive has, before the first row below each.
create procedure accession.imply_ancestors(block text)
language plpgsql as $$
begin
    with missing as materialized (
        select * from (select coalesce(parent, accession.parent_path(key, name)) as path, min(row_no) as row_no,
                              min(line) as line
                       from staged_tags group by 1) p
        where not exists (select from staged_tags own where own.key = p.path)
    ), step as materialized (
        select distinct on (step.source_ref) step.*, row_no, line
        from missing, accession.path_steps(path) step
        where accession.find('tags', path) is null
        order by step.source_ref, row_no)
    insert into staged_tags (line, key, parent, new_id)
    select line, source_ref, coalesce(parent_ref, ''),
           accession.id_in(block, accession.step_position(accession.file_position(row_no, 0, 1), depth) - 1)
    from step
    where not exists (select from staged_tags own where own.key = step.source_ref)
      and accession.find('tags', source_ref) is null;
end $$;

-- Lists the orphans, with the number of the tree's rows that have their name. It must come before
-- the unchanged rows are taken out.
create procedure accession.find_orphans()
language plpgsql as $$
begin
    call accession.open_work_tables('orphan_tags');
    insert into orphan_tags
    select distinct on (normalize(name)) id, normalize(name), 0 from tags t
    where source_ref is null and parent_id is null
      and not exists (select from staged_tags s where s.key = t.id::text)
    order by normalize(name), id;
    if found then
        analyze orphan_tags;
        update orphan_tags o set namesakes = tree.count
        from (select accession.staged_name(s) as name, count(*) from staged_tags s group by 1) tree
        where tree.name = o.name collate "C";
    end if;
end $$;

-- An orphan is adopted only when the tree leaves no doubt which node it is.
create procedure accession.adopt_orphans()
language plpgsql as $$
declare
    adopted uuid[];
begin
    if not exists (select from orphan_tags) then
        return;
    end if;
    update orphan_tags o set namesakes = namesakes + implied.count
    from (select accession.staged_name(s) as name, count(*) from staged_tags s where row_no is null group by 1) implied
    where implied.name = o.name collate "C";

    with adoption as (
        update staged_tags s set id = o.id, source_ref = s.key
        from orphan_tags o
        where o.name = accession.staged_name(s) collate "C" and o.namesakes = 1
          and s.key_is_id is not true and accession.find('tags', s.key) is null
        returning o.id)
    select array_agg(id) into adopted from adoption;
    call accession.retire_bases('tags', adopted);
end $$;

-- Refuses cycles, also those that close through a tag moved by hand, and trees that are too deep.
create procedure accession.check_tree()
language plpgsql set enable_seqscan = off as $$
declare
    fault record;
begin
    -- Siblings have the same ancestors, so each parent is climbed from once.
    with recursive climb as (
        select parent_id as start, parent_id as above, 1 as depth from staged_tags group by parent_id
        union all
        select start, (select parent_id from tags where id = climb.above), depth + 1
        from climb where above is not null and depth <= 64)
    select s.line, s.key, accession.is_below(s.parent_id, coalesce(s.id, s.new_id)) as is_cycle into fault
    from staged_tags s
    where s.parent_id = any (array(select start from climb where depth > 64))
    order by 3 desc, s.line limit 1;

    if fault.is_cycle then
        raise '%', format(accession._('the tag "%s" on line %s is its own ancestor, and a cycle is no tree'), fault.key,
                          fault.line);
    elsif found then
        raise '%', format(accession._('the tag "%s" on line %s lies deeper than the limit of 64 tags'), fault.key, fault.line);
    end if;
end $$;

create procedure accession.import_tags(options accession.import_options)
language plpgsql as $$
declare
    block text := accession.id_block();
begin
    update staged_tags
    set key = accession.tidy_path(key),
        problem = case accession.tidy_path(key) when '' then accession._('the path names no tag') end
    where parent is null and not key_is_id and accession.is_untidy(key);
    call accession.screen('tags', options.is_export);
    call accession.reject_repeats('tags');
    call accession.find_orphans();
    call accession.skip_unchanged('tags');
    call accession.imply_ancestors(block);
    call accession.adopt_orphans();
    perform accession.recognise('tags', options.is_export);

    with parent as materialized (
        select path, coalesce(case when s.is_deleted is not true then coalesce(
                   s.id, s.new_id, accession.id_in(block, accession.file_position(s.row_no, 0, 1))) end,
                   accession.find('tags', path), accession.no_id()) as id
        from (select distinct coalesce(parent, accession.parent_path(key, name)) as path from staged_tags) p
        left join staged_tags s on s.key = p.path)
    update staged_tags s
    set parent_id = parent.id, name = case when s.name = '' then accession.staged_name(s) else s.name end,
        new_id = coalesce(s.new_id, accession.id_in(block, accession.file_position(s.row_no, 0, 1)))
    from parent where parent.path = coalesce(s.parent, accession.parent_path(s.key, s.name));

    call accession.merge_in_bulk('tags', block, options.is_preview);
    call accession.ask_several_parents();
    if options.is_export then
        call accession.apply_edits('tags');
        insert into staged_tags (line, key, id, parent_id)
        select x.line, x.staged ->> 'key', id, t.parent_id from exported_rows x join tags t using (id);
    end if;
    call accession.check_tree();
end $$;
