-- Writing the archive out, and knowing its own words when they come back.

-- A kind's export.sql, with @other_fields replaced by the fields that it does not name. So a new
-- field is exported under its own name, after the columns that programs already rely on.
create function accession.export_query(query text, of_relation text) returns text
language sql stable as $$
    select replace(query, '@other_fields', coalesce(string_agg(format('r.%I, ', name), '' order by bit, nth), ''))
    from accession.merged_columns
    where relation = of_relation and query !~ ('\mr\.' || name || '\M')
$$;

create function accession.as_texts(extra jsonb) returns jsonb
language sql immutable as $$
    select jsonb_object_agg(key, value)
    from jsonb_each_text(case jsonb_typeof(extra) when 'object' then extra end)
$$;

-- A list of ids with a "?" for each further name, which would otherwise be resolved afresh.
create function accession.padded_ids(names text, refs text[]) returns text
language sql stable as $$
    select array_to_string(refs || array_fill('?'::text, array[greatest(
        coalesce(cardinality(string_to_array(names, '|')), 0) - coalesce(cardinality(refs), 0), 0)]), '|')
$$;

-- Text less what reading a sheet may tidy away: its white space and its decomposed letters.
create function accession.as_seen(value text) returns text
language sql immutable as $$
    select normalize(btrim(regexp_replace(coalesce(value, ''), '[\s\u00a0]+', ' ', 'g')))
$$;

create function accession.looks_same(a text, b text) returns boolean
language sql immutable as $$
    select a is not distinct from b or accession.as_seen(a) = accession.as_seen(b)
$$;

-- The staged keys that do not merely repeat the record's; null for none.
create function accession.edited_keys(staged jsonb, stored jsonb) returns jsonb
language plpgsql immutable strict as $$
begin
    return (select jsonb_object_agg(key, value) from jsonb_each(staged)
            where not accession.looks_same(value #>> '{}', stored ->> key));
end $$;

-- A list that only repeats the record's links is absent. In one that was edited, the links that
-- were added by hand are left out, and those that were removed by hand put back, as the base has them.
create procedure accession.skip_exported_links(list accession.merged_lists)
language plpgsql as $$
begin
    execute accession.expand(format($sql$
        with given as materialized (
            select s.id, s.%1$I as entries, b.%1$I as base_entries
            from $sql$ || accession.three_sides() || $sql$ where r.id is not null and s.%1$I is not null
        ), link as (
            select owner, bool_or(side = 'file') as in_file, bool_or(side = 'base') as in_base,
                   bool_or(side = 'record') as in_record,
                   array_agg(entry) filter (where side = 'file') as file_entries,
                   min(entry) filter (where side = 'base') as base_entry
            from (select 'file' as side, owner, target, entry::text from (%2$s) l
                  union all select 'base', owner, target, entry::text from (%3$s) l
                  union all select 'record', owner, target, null from (%4$s) l) sides
            group by owner, target
        ), verdict as (
            select id, bool_and(in_file = in_record) is not false as is_same,
                   array_agg(entry) filter (where in_record and not in_base) as left_out,
                   array_agg(distinct base_entry) filter (where in_base and not in_record and not in_file) as put_back
            from given left join link on owner = id left join unnest(file_entries) entry on true
            group by id)
        update @staged s set %1$I = case when not (is_same and %5$s) then
            array(select entry from unnest(s.%1$I) with ordinality e (entry, slot)
                  where (slot = 1 and %6$L) or array_position(left_out, entry::text) is null order by slot)
            || put_back::%7$s end
        from verdict where verdict.id = s.id
    $sql$, list.list,
        accession.links_in(list, 'select id, entries from given', as_now => true),
        accession.links_in(list, 'select id, base_entries from given', as_now => true),
        accession.stored_links(list, 'select id from given'),
        coalesce('s.' || list.first_field || ' is null', 'true'), list.first_field is not null,
        (select format_type(atttypid, null) from pg_attribute
         where attrelid = ('accession.base_' || list.relation)::regclass and attname = list.list)), list.relation);
end $$;

-- Where an export only repeats what the database holds, it says nothing. Otherwise hand edits
-- would become the base, and the next drop of the original sheet would overwrite them.
create procedure accession.skip_exported_values(of_relation text)
language plpgsql as $$
declare
    list accession.merged_lists;
begin
    execute accession.expand(format(
        'update @staged s set %s from @relation r where r.id = s.id', (
            select string_agg(format('%I = %s', name, edited), ', ')
            from (select name, case type
                      when 'keys' then format('accession.edited_keys(s.%1$I, r.%1$I)', name)
                      else format('case when not (%s) then s.%I end', string_agg(
                               format('accession.looks_same(%s::text, r.%I::text)', theirs, name), ' and ')
                               over (partition by field), name) end as edited
                  from accession.column_parts(of_relation)) c)), of_relation);

    for list in select * from accession.merged_lists where relation = of_relation loop
        call accession.skip_exported_links(list);
    end loop;

    -- A row that now says nothing must not pass for the record's first import.
    execute accession.expand($sql$
        update @staged set fingerprint = null
        where id is not null and is_deleted is not true
          and num_nonnulls([[columns,: @column]] [[lists: , @list]]) = 0
    $sql$, of_relation);
end $$;
