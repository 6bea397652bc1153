-- Writes that are no merge: corrections, answers, and changes to the links of a stored record.
-- Each call is one step of accession.changes, which holds every row before and after, as JSON.
--
-- Rows are given as JSON objects with their primary key. Any table will do, other programs' too:
-- a column that the rows do not name keeps its value, or gets its default.

create function accession.next_step() returns integer
language sql volatile as $$
    select nextval('accession.steps')::integer
$$;

-- SQL for a table's row "t", and for the row "k" that holds its key. The first two are null for a
-- table without a primary key.
create function accession.row_parts(relation regclass, out matches text, out key_of_t text, out image_of_t text)
language sql stable as $$
    select string_agg(format('t.%1$I = k.%1$I', name), ' and '),
           'jsonb_build_object(' || string_agg(format('%1$L, t.%1$I', name), ', ') || ')',
           format('(to_jsonb(t.*)%s)', (select string_agg(format(' - %L', attname), '') from pg_attribute
                                        where attrelid = relation and attgenerated <> ''))
    from accession.columns_of(relation) where is_key
$$;

-- SQL for the row "k": the key, and any columns "also", read from JSON. No other column is read,
-- because its type may refuse a null.
create function accession.key_row(relation regclass, json_of_row text, also text[] default null) returns text
language sql stable as $$
    select format('jsonb_to_record(%s) k (%s)', json_of_row,
                  string_agg(format('%I %s', attname, format_type(atttypid, atttypmod)), ', '))
    from accession.columns_of(relation) c join pg_attribute on attrelid = relation and attname = c.name
    where c.is_key or c.name = any (also)
$$;

-- The statement that inserts, updates or deletes the rows of "source", a query for their JSON,
-- which between them name these columns. It returns each row's key, and its image before and after.
create function accession.write_statement(relation regclass, operation text, source text, named text[]) returns text
language plpgsql stable as $$
declare
    f record := accession.row_parts(relation);
    keyed text := format('(%s) e (data), %s', source,
                         accession.key_row(relation, 'e.data', case operation when 'insert' then named end));
begin
    case operation
    when 'insert' then return (
        select format('insert into %1$s as t (%2$s) overriding system value select %2$s from (select k.* from %3$s) k %4$s
                       returning %5$s as key, null::jsonb as before, %6$s as after',
                      relation, string_agg(quote_ident(name), ', ') filter (where name = any (named)), keyed,
                      'on conflict (' || string_agg(quote_ident(name), ', ') filter (where is_key) || ') do nothing',
                      coalesce(f.key_of_t, 'jsonb ''{}'''), f.image_of_t)
        from accession.columns_of(relation));
    when 'delete' then return format(
        'delete from %s t using %s where %s returning %s as key, %s as before, null::jsonb as after',
        relation, keyed, f.matches, f.key_of_t, f.image_of_t);
    when 'update' then return (
        select format('update %1$s t set (%2$s) = (select %2$s from jsonb_populate_record(t.*, e.data))
                       from %3$s, lateral (select %2$s from %1$s t where %4$s for update) was
                       where %4$s
                       returning %5$s as key, jsonb_build_object(%6$s) - %8$s as before,
                                 jsonb_build_object(%7$s) - %8$s as after',
                      relation, string_agg(quote_ident(name), ', '), keyed, f.matches, f.key_of_t,
                      string_agg(format('%1$L, was.%1$I', name), ', '), string_agg(format('%1$L, t.%1$I', name), ', '),
                      format('array[%s]', string_agg(
                          format('case when t.%1$I::text is not distinct from was.%1$I::text then %1$L end', name), ', ')))
        from accession.columns_of(relation) where not is_key and name = any (named)
        having count(*) > 0);
    end case;
end $$;

-- Returns the keys of the rows that it has changed.
create function accession.write_rows(relation regclass, operation text, rows jsonb[]) returns setof jsonb
language plpgsql as $$
declare
    statement text;
begin
    if rows <> '{}' then
        statement := accession.write_statement(relation, operation, 'select unnest($1)',
                                               array(select distinct jsonb_object_keys(unnest(rows))));
    end if;
    if statement is not null then
        return query execute format(
            'with done as (%s)
             insert into accession.changes (import_id, step, relation, key, before, after)
             select $2, $3, $4, * from done where before is distinct from after
             returning key', statement)
        using rows, accession.current_import(), accession.next_step(), relation::text;
    end if;
end $$;

-- A row whose key is there already is passed over.
create function accession.insert_rows(relation text, rows jsonb[]) returns setof jsonb
language sql as $$
    select accession.write_rows(relation::regclass, 'insert', rows)
$$;

-- A relation's counter rises with each row that is named.
create function accession.update_rows(of_relation text, rows jsonb[]) returns setof jsonb
language plpgsql as $$
declare
    counter text := (select counter from accession.merged_relations where relation = of_relation);
begin
    if counter is not null then
        rows := array(select data || jsonb_build_object(counter, (stored ->> counter)::integer + 1)
                      from unnest(rows) data, accession.record(of_relation, (data ->> 'id')::uuid) stored);
    end if;
    return query select accession.write_rows(of_relation::regclass, 'update', rows);
end $$;

-- Journals that rows of a table were changed or deleted in a way that undo cannot take back.
create procedure accession.journal_lost_rows(relation regclass)
language sql as $$
    insert into accession.changes (step, relation, key) values (accession.next_step(), relation::text, '{}');
$$;
