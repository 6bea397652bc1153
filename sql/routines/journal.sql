-- The one way in which an import writes: steps queue rows in the temporary table "edits", and
-- apply_edits() carries them out and journals them. Tables are described by the system catalogue,
-- so a new column or link table needs no change here.

-- A table's columns that can be written, with the expression that fills each in a new row "k".
create function accession.columns_of(relation text)
returns table (name text, is_key boolean, filler text)
language sql stable as $$
    select a.attname::text,
           coalesce(a.attnum = any (i.indkey), false),
           case when a.attnotnull and a.atthasdef
                then format('coalesce(k.%I, %s)', a.attname, pg_get_expr(d.adbin, d.adrelid))
                else format('k.%I', a.attname) end
    from pg_attribute a
    left join pg_index i on i.indrelid = a.attrelid and i.indisprimary
    left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
    where a.attrelid = relation::regclass and a.attnum > 0 and not a.attisdropped and a.attgenerated = ''
    order by a.attnum
$$;

-- SQL fragments for a table whose row is "t" and whose queued row is "k".
create function accession.fragments(
    relation text, out columns text, out fillers text, out keys text, out matches text,
    out key_of_t text, out image_of_t text)
language sql stable as $$
    select string_agg(format('%I', name), ', '),
           string_agg(filler, ', '),
           string_agg(format('%I', name), ', ') filter (where is_key),
           string_agg(format('t.%1$I = k.%1$I', name), ' and ') filter (where is_key),
           format('jsonb_build_object(%s)',
                  string_agg(format('%1$L, t.%1$I', name), ', ') filter (where is_key)),
           format('(to_jsonb(t)%s)',
                  (select string_agg(format(' - %L', attname), '') from pg_attribute
                   where attrelid = relation::regclass and attgenerated <> ''))
    from accession.columns_of(relation)
$$;

-- The foreign keys of one column that point at a table, other programs' tables included.
create function accession.referrers(relation text) returns table (referrer text, column_name text)
language sql stable as $$
    select c.conrelid::regclass::text, a.attname::text
    from pg_constraint c
    join pg_attribute a on a.attrelid = c.conrelid and a.attnum = c.conkey[1]
    where c.contype = 'f' and c.confrelid = relation::regclass
      and cardinality(c.conkey) = 1 and a.atttypid = 'uuid'::regtype
    order by 1, 2
$$;

-- The entries of "a" whose value differs in "b".
create function accession.differing(a jsonb, b jsonb) returns jsonb
language plpgsql immutable strict as $$
begin
    return (
        select coalesce(jsonb_object_agg(key, value), '{}')
        from jsonb_each(a)
        where value is distinct from b -> key);
end $$;

create function accession.next_step() returns integer
language sql volatile as $$
    select set_config('accession.step', (coalesce(accession.option('step')::integer, 0) + 1)::text, true)::integer
$$;

-- A statement that updates a table from "queued", and gives the key and the changed columns of each
-- row, before and after. It reads and writes only the columns that some edit names; null if none does.
create function accession.update_statement(relation text, queued text) returns text
language sql stable as $$
    select format(
        'update %1$s t set (%2$s) = (select %2$s from jsonb_populate_record(t, e.data))
         from %3$s, lateral (select %2$s from %1$s t where %4$s for update) was
         where %4$s
         returning %5$s as key, jsonb_build_object(%6$s) - %8$s as before, jsonb_build_object(%7$s) - %8$s as after',
        relation, string_agg(format('%I', c.name), ', '), queued, f.matches, f.key_of_t,
        string_agg(format('%1$L, was.%1$I', c.name), ', '), string_agg(format('%1$L, t.%1$I', c.name), ', '),
        format('array[%s]', string_agg(format('case when t.%1$I is not distinct from was.%1$I then %1$L end', c.name), ', ')))
    from accession.fragments(relation) f, accession.columns_of(relation) c
    where not c.is_key and c.name in (select jsonb_object_keys(data) from edits e
                                      where e.relation = update_statement.relation and e.operation = 'update')
    group by f.matches, f.key_of_t
$$;

-- Carries out the queued edits of one table and operation as one step.
create procedure accession.apply_step(relation text, operation text, journaled boolean)
language plpgsql as $$
declare
    f record := accession.fragments(relation);
    queued text := format(
        '(select data, row_no from edits where relation = %1$L and operation = %2$L) e, '
        'jsonb_populate_record(null::%1$s, e.data) k', relation, operation);
    statement text;
begin
    -- Adding a link that is there, or removing one that is not, changes no row of the file.
    execute format(
        'insert into outcomes (row_no, outcome) select distinct e.row_no, ''updated'' from %s
         where e.row_no is not null and exists (select from %s t where %s) = %L',
        queued, relation, f.matches, operation <> 'insert');

    case operation
    when 'insert' then statement := format(
        'insert into %s as t (%s) overriding system value select %s from %s on conflict (%s) do nothing
         returning %s as key, null::jsonb as before, %s as after',
        relation, f.columns, f.fillers, queued, f.keys, f.key_of_t, f.image_of_t);
    when 'delete' then statement := format(
        'delete from %s t using %s where %s returning %s as key, %s as before, null::jsonb as after',
        relation, queued, f.matches, f.key_of_t, f.image_of_t);
    when 'update' then statement := accession.update_statement(relation, queued);
    end case;

    if statement is not null then
        execute format(
            'with done as (%s)
             insert into accession.changes (import_id, step, relation, key, before, after)
             select $1, $2, $3, * from done where $4 and before is distinct from after', statement)
        using accession.current_import(), accession.next_step(), relation, journaled;
    end if;
end $$;

-- Carries out and empties the queue, in the order in which each table and operation was first queued.
create procedure accession.apply_edits(journaled boolean default true)
language plpgsql as $$
declare
    relations text[];
    operations text[];
begin
    select array_agg(relation order by first), array_agg(operation order by first)
    into relations, operations
    from (select relation, operation, min(seq) as first from edits group by 1, 2) step;

    if relations is not null then
        for i in 1 .. cardinality(relations) loop
            call accession.apply_step(relations[i], operations[i], journaled);
        end loop;
        truncate edits;
    end if;
end $$;

-- Before a deletion: locks and remembers the records and all that refers to them, however deep.
-- With journal_witnessed() afterwards, it journals what foreign keys and functions did on their own.
create procedure accession.witness(relation text, column_name text, ids uuid[], depth integer default 0)
language plpgsql as $$
declare
    f record := accession.fragments(relation);
    found_ids uuid[];
    next record;
begin
    if f.keys is null or depth > 8 then
        return;
    end if;
    execute format(
        'with seen as (insert into witnessed (depth, relation, key, image)
                       select $2, %1$L, %3$s, %4$s from %1$s t where t.%2$I = any ($1) for update
                       returning key)
         select array_agg(accession.as_uuid(key ->> ''id'')) filter (where key ? ''id'') from seen',
        relation, column_name, f.key_of_t, f.image_of_t)
    into found_ids using ids, depth;

    -- Only what is deleted passes the deletion on; a sender's letters merely lose their sender.
    if found_ids is null or (relation, column_name) = ('documents', 'sender_id') then
        return;
    end if;
    for next in select * from accession.referrers(relation) loop
        call accession.witness(next.referrer, next.column_name, found_ids, depth + 1);
    end loop;
end $$;

-- Journals the deepest rows first, so that undo restores what they refer to before them.
create procedure accession.journal_witnessed()
language plpgsql as $$
declare
    relations text[] := array(select relation from witnessed group by 1 order by max(depth) desc, 1);
    name text;
    f record;
begin
    foreach name in array relations loop
        f := accession.fragments(name);
        execute format(
            'insert into accession.changes (step, relation, key, before, after)
             select distinct case when now.image is null then $1 else $2 end, w.relation, w.key,
                    coalesce(accession.differing(w.image, now.image), w.image),
                    accession.differing(now.image, w.image)
             from witnessed w
             cross join jsonb_populate_record(null::%1$s, w.key) k
             left join lateral (select %2$s as image from %1$s t where %3$s) now on true
             where w.relation = %1$L and w.image is distinct from now.image',
            name, f.image_of_t, f.matches)
        using accession.next_step(), accession.next_step();
    end loop;
    delete from witnessed;
end $$;
