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

-- Every letter's scans that are in the store, in order. Another program may have written the first one
-- into "documents" alone; see further_scans_of().
create function accession.stored_scans() returns table (document_id uuid, nth integer, name text, path text)
language sql stable as $$
    select * from (
        select d.id, 0, d.original_filename, d.file_path from documents d where d.file_path is not null
        union all
        select t.document_id, t.position, t.original_filename, t.file_path
        from document_scans t join documents d on d.id = t.document_id
        where t.file_hash is distinct from d.file_hash
          and (t.position > 1 or d.file_hash is null
               or exists (select from document_scans o where o.document_id = d.id and o.file_hash = d.file_hash))
    ) scan (document_id, nth, name, path)
    where path ~ '^[0-9a-f]{2}/[0-9a-f]+\.[a-z0-9]+$'
$$;

-- Text as a part of a file's name that every system takes, that the column "file" can list, and that an
-- import does not pass over.
create function accession.safe_stem(words text) returns text
language sql immutable as $$
    select regexp_replace(coalesce(nullif(btrim(left(
               regexp_replace(words, '[\u0001-\u001f\u007f/\\:*?"<>|;,]+', '-', 'g'), 50), ' .-~$'), ''), 'scan'),
           '^(con|prn|aux|nul|com[0-9]|lpt[0-9])(?=\.|$)', '\1_', 'i')
$$;

-- The same scans under their letters' shelf marks, or else dates and senders. No name is like another
-- without case and extension, or would give the scan to another letter.
create function accession.readable_scans() returns table (document_id uuid, nth integer, name text, path text)
language sql stable as $$
    with page as (
        select s.*, d.source_ref, named.mark, named.mark || case when count(*) over letter = 1 then '' else '_' || lpad(
                   (row_number() over (letter order by s.nth))::text, length((count(*) over letter)::text), '0') end as stem
        from accession.stored_scans() s join documents d on d.id = s.document_id,
             accession.safe_stem(coalesce(d.source_ref,
                                          nullif(concat_ws(' - ', d.date_start, d.sender_text, d.receiver_text), ''),
                                          d.title, regexp_replace(s.name, '\.[^.]*$', ''))) named (mark)
        window letter as (partition by s.document_id)
    ), marks as materialized (
        select accession.fold(d.source_ref) as mark from documents d where d.source_ref is not null)
    select document_id, nth,
           stem || case when count(*) over (partition by accession.fold(stem)) > 1
                             or (stem is distinct from source_ref and accession.fold(stem) in (table marks))
                             or (mark is distinct from source_ref and accession.fold(mark) in (table marks))
                        then ' [' || left(md5(document_id::text), 8) || ']' else '' end
                || substring(path from '\.[^.]*$'), path
    from page
$$;

-- The catalogue's export with those names in its column "file".
create function accession.with_readable_scans(query text) returns text
language sql immutable as $$
    select format($sql$
        with documents as (
            select renamed.*
            from public.documents d
            left join (select s.document_id, string_agg(s.name, '|' order by s.nth) from accession.readable_scans() s
                       group by 1) listed (id, names) on listed.id = d.id,
                 jsonb_populate_record(d.*, jsonb_build_object('named_scans', coalesce(listed.names, d.named_scans))) renamed)
        select * from (%s) export $sql$, query)
$$;

create function accession.year_of(first_day date, last_day date) returns integer
language sql immutable as $$
    select case when isfinite(coalesce(first_day, last_day)) then date_part('year', coalesce(first_day, last_day))::integer end
$$;

create function accession.shown_extra(extra jsonb) returns jsonb
language sql immutable as $$
    select case when extra <> '{}' then jsonb_strip_nulls(accession.as_texts(extra)) end
$$;

-- A person's source_ref as the address of an authority's record, if it is one.
create function accession.authority_url(ref text) returns text
language sql immutable as $$
    select case when ref ~ '^gnd:[0-9X-]+$' then 'https://d-nb.info/gnd/' || substr(ref, 5)
                when ref ~ '^viaf:[0-9]+$' then 'https://viaf.org/viaf/' || substr(ref, 6)
                when ref ~ '^https?://[A-Za-z0-9.-]+/([A-Za-z0-9._~/?&=:,+()-]|%[0-9A-Fa-f]{2})*(#[A-Za-z0-9._-]+)?$'
                then ref end
$$;
