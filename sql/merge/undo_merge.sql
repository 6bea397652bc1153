-- Takes back a step of the merge, from its versions and those before them.

-- Notes the records in "doomed_records" whose links are no longer those of their first base.
create procedure accession.judge_links(of_relation text, of_step integer)
language plpgsql as $$
declare
    list accession.merged_lists;
begin
    for list in select * from accession.merged_lists where relation = of_relation loop
        execute accession.expand(format($sql$
            insert into undo_obstacles (what)
            select format(accession._('%%s has been changed: %%s'), accession.named('@relation', owner),
                          accession._($2))
            from (select distinct owner from (%s) imported full join (%s) present using (owner, target)
                  where imported.owner is null or present.owner is null) differing
            where accession.record('@relation', owner) is not null
        $sql$,
            accession.links_in(list, format('select id, %I from @bases where step = $1 and action = ''created''', list.list),
                               as_now => false),
            accession.stored_links(list, 'select id from doomed_records')), of_relation)
        using of_step, replace(list.list, '_', ' ');

        -- What a person has put into a link's further columns would go with it.
        continue when list.also_column is null and accession.other_columns(list.link_table) = '{}';
        execute accession.expand(format($sql$
            insert into undo_obstacles (what)
            select distinct format(accession._('%%s has been changed: %%s in %%s'), accession.named('@relation', owner),
                                   edited, %1$L)
            from (%2$s) l, accession.edited_columns(whole_row, $1 || jsonb_build_object(%3$s)) edited
            where edited is not null
        $sql$, list.link_table, accession.stored_links(list, 'select id from doomed_records'),
            quote_literal(list.also_column) || ', ' || list.also_value), of_relation)
        using (select coalesce(jsonb_object_agg(key, value), '{}')
               from jsonb_each(accession.unedited_row(list.link_table::regclass)
                               - accession.stamped_columns(list.link_table::regclass))
               where key in (select unnest(accession.other_columns(list.link_table))));
    end loop;
end $$;

-- Notes what has been changed of the step's records, and locks them. Lists those it made in "doomed_records".
create procedure accession.judge_records(of_relation text, of_step integer)
language plpgsql set enable_seqscan = off as $$
declare
    others text[] := array(select unnest(accession.other_columns(of_relation))
                           except select unnest(accession.stamped_columns(of_relation::regclass)));
begin
    execute accession.expand($sql$
        with version as materialized (
            select v.id, v.action, v.is_current, r.id is null as is_gone, concat_ws(', ',
                       [[columns,: case when case when v.taken is null then r.@column is distinct from v.@column
                                                  when v.taken & @mask <> 0 then r.@column is distinct from @written end
                                         and v.stored -> '@name' is distinct from coalesce(to_jsonb(r.@column), 'null')
                                        then '@name' end]],
                       case when v.taken is null and $2 <> '{}' and r.id is not null then accession.edited_columns(r.whole, (
                           select jsonb_object_agg(key, value) from jsonb_each($3 || coalesce(v.stored, '{}'))
                           where key = any ($2))) || ' in @relation' end) as edited,
                   v.taken is distinct from 0 as has_written
            from @bases v
            left join lateral (select id, [[columns,: @column]], case when $2 <> '{}' then t end as whole
                               from @relation t where id = v.id for update) r on true
            where v.step = $1 and v.action <> 'forgotten'
        ), made as (
            insert into doomed_records select id from version where action = 'created')
        insert into undo_obstacles (what)
        select case when has_written and is_gone then format(accession._('%s has been deleted'), named)
                    when has_written and edited <> '' then format(accession._('%s has been changed: %s'), named, edited)
                    else accession.changed_later('@relation', id) end
        from (select * from version where not is_current or (has_written and (is_gone or edited <> '')) offset 0) v,
             accession.named('@relation', id) named
    $sql$, of_relation) using of_step, others, accession.unedited_row(of_relation::regclass);
end $$;

-- A base that was forgotten, or given another key, cannot return once its key or its record has another.
create procedure accession.judge_former_keys(of_relation text, of_step integer)
language plpgsql set enable_seqscan = off as $$
begin
    execute accession.expand($sql$
        insert into undo_obstacles (what)
        select accession.changed_later('@relation', other.id)
        from @bases v,
             lateral (select key from @bases where (id, step) = (v.id, v.previous_step) offset 0) b,
             lateral (select id, step from @bases where key = b.key and is_current and b.key is distinct from v.key
                      union all
                      select id, step from @bases where key = v.key and is_current and v.action = 'forgotten'
                      union all
                      select id, step from @bases where id = v.id and is_current and v.action = 'forgotten') other
        where v.step = $1 and (v.action = 'forgotten' or v.row_no is null or v.changed <= $2) and other.step <> $1
          and v.action <> 'created'
        group by other.id
    $sql$, of_relation) using of_step, accession.field_mask(of_relation, 'source_ref');
end $$;

create procedure accession.judge_merge(of_relation text, of_step integer)
language plpgsql as $$
declare
    own_links text[] := array(select link_table from accession.merged_lists where relation = of_relation);
begin
    call accession.judge_records(of_relation, of_step);

    call accession.judge_former_keys(of_relation, of_step);

    if exists (select from doomed_records) then
        analyze doomed_records;
        call accession.judge_links(of_relation, of_step);
        call accession.note_dependents(of_relation, of_step, own_links);
    end if;
end $$;

create procedure accession.revert_merge(of_relation text, of_step integer)
language plpgsql set enable_seqscan = off as $$
declare
    taken_anywhere integer;
begin
    execute accession.expand($sql$
        with unmade as (
            delete from @bases where step = $1 and action = 'created'
        ), undone as (
            update @bases set is_current = false where step = $1 and action <> 'created' returning id, previous_step, taken
        ), restored as (
            update @bases b set is_current = true from undone v where (b.id, b.step) = (v.id, v.previous_step))
        select bit_or(taken) from undone
    $sql$, of_relation) into taken_anywhere using of_step;

    if taken_anywhere <> 0 then
        call accession.make_way(of_relation, of_step, taken_anywhere, is_undoing => true);
        execute accession.expand($sql$
            update @relation r
            set [[columns,: @column = case when v.taken & @mask <> 0 then @restored else r.@column end]]
                [[counter: , @column = r.@column - 1]]
            from @bases v left join @bases b on (b.id, b.step) = (v.id, v.previous_step)
            where v.step = $1 and v.taken <> 0 and r.id = v.id
        $sql$, of_relation, taken_anywhere) using of_step;
    end if;
    if exists (select from doomed_records) then
        execute accession.expand('delete from @relation where id = any (array(select id from doomed_records))', of_relation);
    end if;
end $$;
