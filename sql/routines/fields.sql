-- A record as the merge sees it: its fields as one JSON object, and its links as sets by table.

-- Staged cells as fields: null was absent and is left out, '' was empty and becomes JSON null.
-- Within a string the quotes would be escaped, so the replacement meets only whole values.
create function accession.given(cells jsonb) returns jsonb
language sql immutable as $$
    select replace(jsonb_strip_nulls(cells)::text, ': ""', ': null')::jsonb
$$;

-- A staged date as the four columns that move together. With neither precision nor text it was
-- absent; with a text alone, it is for decide_dates().
create function accession.given_date(
    start_column text, prefix text, first date, last date, date_precision date_precision, written text)
returns jsonb
language sql stable as $$
    select case when date_precision is null and written is null then '{}' else jsonb_build_object(
        start_column, first, prefix || '_end', last, prefix || '_precision', date_precision,
        prefix || '_text', nullif(written, '')) end
$$;

-- "03/04/1921" or "4.3.21", in a file that does not settle it, stays as it was last read. If the
-- text is new, the date is unknown.
create function accession.decide_dates(fields jsonb, base jsonb) returns jsonb
language plpgsql immutable as $$
declare
    field text;
begin
    foreach field in array '{date, birth_date, death_date}'::text[] loop
        continue when fields -> (field || '_precision') is distinct from 'null';
        fields := case when fields -> (field || '_text') = base -> (field || '_text')
            then fields - array(select key from jsonb_object_keys(fields) key where accession.field_of(key) = field)
            else fields || jsonb_build_object(field || '_precision', 'UNKNOWN') end;
    end loop;
    return fields;
end $$;

-- What a staged list amounts to, under a name; a null list was absent.
create function accession.given_list(name text, is_given boolean, value jsonb) returns jsonb
language sql stable as $$
    select case when is_given then jsonb_build_object(name, value) else '{}' end
$$;

-- Each key of "extra" merges as a field of its own, "extra.KEY".
create function accession.flat(fields jsonb) returns jsonb
language plpgsql immutable as $$
begin
    if jsonb_typeof(fields -> 'extra') is distinct from 'object' or fields -> 'extra' = '{}' then
        return fields - 'extra';
    end if;
    return (fields - 'extra') || (select jsonb_object_agg('extra.' || key, value) from jsonb_each(fields -> 'extra'));
end $$;

-- The reverse of flat(), laid over a record's present "extra".
create function accession.nested(fields jsonb, extra jsonb) returns jsonb
language plpgsql immutable as $$
begin
    if strpos(fields::text, '"extra.') = 0 then
        return fields;
    end if;
    return (
        select coalesce(jsonb_object_agg(key, value) filter (where not is_extra), '{}')
               || case when bool_or(is_extra) then jsonb_build_object('extra',
                      (coalesce(extra, '{}') || jsonb_object_agg(substr(key, 7), value) filter (where is_extra))
                      - coalesce(array_agg(substr(key, 7)) filter (where is_extra and value = 'null'), '{}'))
                  else '{}' end
        from (select key, value, starts_with(key, 'extra.') as is_extra from jsonb_each(fields)) cell);
end $$;

-- The columns of a date merge as one field, or half a hand edit could meet half a new date.
create function accession.field_of(column_name text) returns text
language sql immutable as $$
    select case when starts_with(column_name, 'date_') then 'date'
                when starts_with(column_name, 'birth_date') then 'birth_date'
                when starts_with(column_name, 'death_date') then 'death_date'
                else column_name end
$$;

-- The base of a column that was never imported: what a bare INSERT leaves in it.
create function accession.blank_of(column_name text) returns jsonb
language sql immutable as $$
    select case when column_name in ('date_precision', 'birth_date_precision', 'death_date_precision')
                    then '"UNKNOWN"'
                when column_name = 'person_type' then '"PERSON"'
                when column_name = 'provisional' then 'false'
                else 'null' end::jsonb
$$;

-- The column by which a link table names the record that owns it.
create function accession.owner_column(relation text) returns text
language sql immutable as $$
    select case relation when 'documents' then 'document_id' when 'persons' then 'person_id'
                         when 'transcription_blocks' then 'block_id' end
$$;

-- Links in one order and without repeats, so that equal sets compare equal.
create function accession.link_set(column_name text, ids uuid[]) returns jsonb
language plpgsql immutable as $$
begin
    ids := coalesce(array_remove(ids, null), '{}');
    if cardinality(ids) < 2 then
        return case when ids = '{}' then '[]' else jsonb_build_array(jsonb_build_object(column_name, ids[1])) end;
    end if;
    return (select jsonb_agg(jsonb_build_object(column_name, id)) from (select distinct unnest(ids) as id order by 1) target);
end $$;
