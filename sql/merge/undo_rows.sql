-- Takes back a step of accession.changes, from its rows' images. All its entries are of one table,
-- and are inserts, updates or deletes.

-- A journal entry's row in words.
create function accession.describe_change(relation text, key jsonb, image jsonb) returns text
language sql stable as $$
    select case
        when not accession.is_ours(relation::regclass) then format(accession._('the row %s in %s'), key, relation)
        when key ? 'id' then format(accession._('the %s "%s"'), accession.noun(relation), accession.label_of(
            relation, coalesce(accession.record(relation, (key ->> 'id')::uuid), image || key)))
        else format(accession._('the %s link "%s"'), accession.noun(relation), accession.value_in(null, '', key))
    end
$$;

-- Notes what has been changed of the step's rows, and locks them. Lists the records that it made in
-- "doomed_records". Returns whether there is anything that could be reverted.
create function accession.judge_rows(of_import integer, of_step integer, of_relation text) returns boolean
language plpgsql as $$
declare
    relation regclass;
    f record;
begin
    if exists (select from accession.changes
               where import_id = of_import and step = of_step and before is null and after is null) then
        insert into undo_obstacles (what) values (format(
            accession._('rows in %s were changed or deleted with it; putting such rows back takes a primary key '
                        'and the rights to select, insert and update'), of_relation));
        return false;
    end if;
    relation := to_regclass(of_relation);
    if relation is null then
        return false; -- The other program has dropped its table.
    end if;
    f := accession.row_parts(relation);
    if f.matches is null then
        return true;
    end if;

    execute format(
        'insert into undo_obstacles (what)
         select accession.describe_change($3, key, coalesce(after, before)) || '' '' || obstacle
         from (select c.key, c.before, c.after, case
                   when after is null then case when now.is_there then ''has been made again'' end
                   when now.is_there is null then ''has been deleted''
                   else ''has been changed: '' || now.edited
               end as obstacle
               from accession.changes c
               cross join %s
               left join lateral (
                   select true as is_there, accession.edited_columns(
                              t.*, (case when c.before is null then $4 else ''{}'' end || c.after) - $5) as edited
                   from %s t where %s for update) now on true
               where c.import_id = $1 and c.step = $2 offset 0) entry
         where obstacle is not null',
        accession.key_row(relation, 'c.key'), relation, f.matches)
    using of_import, of_step, of_relation, accession.unedited_row(relation), accession.stamped_columns(relation);

    if of_relation in (select m.relation from accession.merged_relations m) then
        insert into doomed_records
        select (key ->> 'id')::uuid from accession.changes where import_id = of_import and step = of_step and before is null;
        if found then
            analyze doomed_records;
            call accession.note_dependents(of_relation, of_step, '{}');
        end if;
    end if;
    return true;
end $$;

create procedure accession.revert_rows(of_import integer, of_step integer, of_relation regclass)
language plpgsql as $$
declare
    first accession.changes;
    statement text;
begin
    select * into first from accession.changes where import_id = of_import and step = of_step limit 1;
    statement := accession.write_statement(
        of_relation,
        case when first.before is null then 'delete' when first.after is null then 'insert' else 'update' end,
        'select key || coalesce(before, ''{}'') from accession.changes where import_id = $1 and step = $2',
        array(select distinct jsonb_object_keys(before) from accession.changes
              where import_id = of_import and step = of_step));
    if statement is not null then
        execute format('with done as (%s) select count(*) from done', statement) using of_import, of_step;
    end if;
end $$;
