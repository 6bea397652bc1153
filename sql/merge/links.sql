-- The lists of the merge: from arrays to rows of link tables, and what a changed list changes.

-- A query for the links (owner, entry, target) that arrays stand for; "lists" is a query for
-- (owner, entries). With "as_now", a person who was merged away stands for the survivor.
create function accession.links_in(list accession.merged_lists, lists text, as_now boolean) returns text
language plpgsql immutable as $$
declare
    target text := case when as_now and list.target_column = 'person_id' then 'accession.living_person(%s)' else '%s' end;
    links text;
begin
    links := format(
        'select owner, entry, first, %s as target
         from (select owner, entries[1] as first, unnest(%s) as entry from (%s) lists (owner, entries)) e %s',
        format(target, case list.holds when 'words' then 'w.target_id' else 'entry' end),
        case when list.first_field is null then 'entries' else 'entries[2:]' end,
        lists,
        case list.holds when 'words' then 'join accession.words w on w.id = entry' end);
    return format('select owner, entry, target from (%s) l where target is not null %s', links,
                  case when list.first_field is not null then 'and target is distinct from '
                       || format(target, '(select target_id from accession.words where id = first)') end);
end $$;

-- A query for the links (owner, target, whole_row) that a list has in the archive. Lists that share
-- a table are told apart by a constant in their further column.
create function accession.stored_links(list accession.merged_lists, owners text) returns text
language sql stable as $$
    select format('select t.@owner as owner, t.%I as target, t as whole_row from %I t where t.@owner in (%s) %s',
                  list.target_column, list.link_table, owners,
                  case when (select count(*) > 1 from accession.merged_lists where link_table = list.link_table)
                       then format('and t.%I = %s', list.also_column, list.also_value) end)
$$;

-- The links of new records. They need no journal, since each record's first base lists them.
create procedure accession.create_links(of_relation text, this_step integer, lists text[])
language plpgsql as $$
declare
    list accession.merged_lists;
    has_synonyms boolean;
begin
    for list in select * from accession.merged_lists m where relation = of_relation and m.list = any (lists) loop
        -- Sorting out repeats costs half as much as the insert, and most catalogues have none.
        has_synonyms := coalesce(has_synonyms, case list.holds when 'words' then accession.has_synonyms() end);
        execute accession.expand(format(
            'insert into %I (@owner, %I %s) select owner, target %s from (select %s owner, target from (%s) links) l',
            list.link_table, list.target_column, ', ' || list.also_column, ', ' || list.also_value,
            case when list.holds <> 'words' or has_synonyms then 'distinct' end,
            accession.links_in(list, format(
                'select id, %I from @bases where step = $1 and action = ''created''', list.list),
                as_now => false)), of_relation)
        using this_step;
    end loop;
end $$;

-- Only what the file has added to a list since its base is added, and only what it has dropped is
-- dropped. Somebody may have done either by hand already, so what happens is journaled row by row.
create procedure accession.update_links(of_relation text, this_step integer, lists text[])
language plpgsql set enable_seqscan = off as $$
declare
    list accession.merged_lists;
    owner_column text := (select owner_column from accession.merged_relations where relation = of_relation);
    added jsonb[];
    dropped jsonb[];
    owners uuid[];
begin
    for list in select * from accession.merged_lists m where relation = of_relation and m.list = any (lists) loop
        execute accession.expand(format($sql$
            with changed as materialized (
                select v.id, v.%1$I as now, b.%1$I as was
                from @bases v left join @bases b on (b.id, b.step) = (v.id, v.previous_step)
                where v.step = $1 and v.action = 'changed' and v.%1$I is distinct from b.%1$I
            ), now as (select owner, target from (%2$s) l
            ), was as (select owner, target from (%3$s) l)
            select array(select %4$s from (table now except table was) l),
                   array(select %4$s from (table was except table now) l)
        $sql$, list.list,
            accession.links_in(list, 'select id, now from changed', as_now => true),
            accession.links_in(list, 'select id, was from changed', as_now => true),
            format('jsonb_build_object(''@owner'', owner, %L, target %s)', list.target_column,
                   ', ' || quote_literal(list.also_column) || ', ' || list.also_value)), of_relation)
        into added, dropped using this_step;

        owners := array(select (key ->> owner_column)::uuid
                        from accession.delete_rows(list.link_table::regclass, dropped) key);
        owners := owners || array(select (key ->> owner_column)::uuid from accession.insert_rows(list.link_table, added) key);
        execute accession.expand($sql$
            insert into row_outcomes
            select (select row_no from @bases v where (v.id, v.step) = (owner, $1)), 'updated' from unnest($2) owner
        $sql$, of_relation) using this_step, owners;
    end loop;
end $$;
