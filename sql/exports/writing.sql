-- Writing the archive out.

-- A kind's export.sql, made whole. @other_fields stands for the fields that it does not name, so a new
-- field is exported under its own name, after the columns that programs already rely on.
-- @stamp(RELATION) stands for the stamp of the record "r"; see stamps.sql.
create function accession.export_query(query text, of_relation text) returns text
language sql stable as $$
    select case when stamped is null then whole else replace(whole, format('@stamp(%s)', stamped), format(
               'accession.stamp(r.id, (select accession.archive_mark()), accession.tokens(%s, %L))',
               accession.record_cells(stamped), accession.cell_names(stamped))) end
    from (select replace(query, '@other_fields', coalesce(string_agg(format('r.%I, ', name), '' order by bit, nth), ''))
          from accession.merged_columns
          where relation = of_relation and query !~ ('\mr\.' || name || '\M')) fields (whole),
         substring(query from '@stamp\((\w+)\)') stamped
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
