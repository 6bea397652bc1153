-- Writing document_scans, and keeping a document's own three columns those of its first scan.

create function accession.scan_columns() returns text[]
language sql immutable as $$
    select '{original_filename, file_hash, file_path}'::text[]
$$;

-- Locks these documents, and makes their first scans what another program has written to those columns.
-- Columns that only lag behind a change to document_scans are left for move_scans().
create procedure accession.follow_scan_columns(ids uuid[])
language plpgsql set enable_seqscan = off as $$
declare
    replaced jsonb[];
    written jsonb[];
begin
    with document as materialized (
        select d.id, d.original_filename, d.file_hash, d.file_path from documents d where d.id = any ($1)
        order by d.id for update)
    select array_agg(jsonb_build_object('id', first.id)) filter (where first.id is not null),
           array_agg(to_jsonb(d.*) - 'id' || jsonb_build_object('document_id', d.id)) filter (where d.file_hash is not null)
    into replaced, written
    from document d
    left join lateral (select t.id from document_scans t where t.document_id = d.id and t.position = 1 offset 0) first on true
    where case when d.file_hash is null then exists (select from accession.sightings
                                                     where id = first.id and document_id = d.id offset 0)
          else not exists (select from document_scans t where t.document_id = d.id and t.file_hash = d.file_hash offset 0)
               and not exists (select from accession.sightings
                               where document_id = d.id and file_hash = d.file_hash offset 0) end;
    perform accession.delete_rows('document_scans', replaced);
    perform accession.insert_rows('document_scans', written);
end $$;

-- Fills "scan_rows" with what these documents will have after the "scan_moves". First come the scans that
-- were given in an order, then those of the column "file", the others by name, and those that were merged
-- in. An order that is not ours is somebody's edit: it stays, and newcomers go last.
create procedure accession.plan_scan_rows(ids uuid[])
language plpgsql set enable_seqscan = off as $$
begin
    call accession.open_work_tables('scan_rows');
    with stored as materialized (
        select t.id, t.document_id, t.position, t.original_filename, t.file_hash, t.file_path, s.claim, s.slot, r.sort_key
        from unnest($1) d (id), lateral (select * from document_scans t where t.document_id = d.id offset 0) t
        left join lateral (select claim, slot from accession.sightings
                           where id = t.id and document_id = d.id offset 0) s on true
        left join lateral (select sort_key from accession.scan_readings where id = t.id offset 0) r on true
    ), due as materialized (
        select id, coalesce(m.document_id, s.document_id) as document_id,
               case when m.id is null or m.document_id = s.document_id then s.position end as position,
               coalesce(s.original_filename, m.name) as name, coalesce(s.file_hash, m.file_hash) as file_hash,
               coalesce(s.file_path, m.file_path) as file_path,
               case when m.id is null then s.claim else m.claim end as claim,
               case when m.id is null then s.slot else m.slot end as slot,
               (select sort_key from accession.scan_readings r where r.id = coalesce(m.id, s.id)) as sort_key
        from stored s full join scan_moves m using (id) where m.id is null or m.document_id is not null
    ), edited as materialized (
        select document_id
        from (select document_id, position, lag(position) over (
                         partition by document_id
                         order by case when sort_key is null then position end, (claim = accession.claim('merged')) is true,
                                  slot, sort_key, id) as before
              from stored) ordered
        where before > position
        union
        select document_id from due where position is null and sort_key is null)
    insert into scan_rows
    select id, document_id, row_number() over (
               partition by document_id
               order by case when sort_key is null or document_id in (table edited) then position end,
                        (claim = accession.claim('merged')) is true, slot, sort_key, id),
           name, file_hash, file_path
    from due;
    analyze scan_rows;
end $$;

-- Carries out the "scan_moves", and leaves all their documents and "also" these in order, with what their
-- scans' names say. A move to a document that does not exist makes it; one to none takes the scan out.
create procedure accession.move_scans(also uuid[])
language plpgsql set enable_seqscan = off as $$
declare
    ids uuid[] := array(
        select unnest(also) union select document_id from scan_moves where document_id is not null
        union select t.document_id
        from scan_moves m, lateral (select document_id from document_scans where id = m.id offset 0) t);
    added jsonb[];
    changed jsonb[];
begin
    analyze scan_moves;
    call accession.plan_scan_rows(ids);
    call accession.store_what_names_say(ids);

    perform accession.delete_rows('document_scans', array(
        select jsonb_build_object('id', id) from scan_moves where document_id is null));
    select array_agg(to_jsonb(due.*)) filter (where t.id is null),
           array_agg(jsonb_build_object('id', due.id, 'document_id', due.document_id, 'position', due.position))
               filter (where (t.document_id, t.position) <> (due.document_id, due.position))
    into added, changed
    from scan_rows due
    left join lateral (select id, document_id, position from document_scans where id = due.id offset 0) t on true;
    perform accession.update_rows('document_scans', changed);
    perform accession.insert_rows('document_scans', added);

    perform accession.update_rows('accession.sightings', array(
        select jsonb_build_object('id', m.id, 'document_id', m.document_id, 'claim', m.claim, 'slot', m.slot, 'placed_by',
                                  case when m.document_id = s.document_id then s.placed_by else accession.current_import() end)
        from scan_moves m, lateral (select * from accession.sightings where id = m.id offset 0) s
        where (m.document_id, m.claim, m.slot) is distinct from (s.document_id, s.claim, s.slot)));

    -- A scan's own document that has none left is about to go, and needs no change.
    perform accession.update_rows('documents', array(
        select jsonb_build_object('id', d.id, 'original_filename', first.original_filename, 'file_hash', first.file_hash,
                                  'file_path', first.file_path)
        from unnest(ids) wanted (id)
        cross join lateral (select id, original_filename, file_hash, file_path from documents where id = wanted.id offset 0) d
        left join scan_rows first on first.document_id = d.id and first.position = 1
        where (d.file_hash is distinct from first.file_hash or d.original_filename <> first.original_filename)
          and case when first.id is null then not accession.is_scans_own(d.id) else true end));
end $$;

-- An export lists a letter's scans after the first as "HASH.EXTENSION NAME", with " / " between them.
create function accession.further_scans_of(document_id uuid, first_hash text) returns text
language sql stable as $$
    select string_agg(concat(split_part(t.file_path, '/', -1), ' ', replace(t.original_filename, '/', '_')), ' / '
                      order by t.position)
    from document_scans t
    where t.document_id = $1 and t.file_hash is distinct from $2
      and (t.position > 1 or $2 is null or exists (select from document_scans o where o.document_id = $1 and o.file_hash = $2))
$$;

-- Gives the documents that an export has just made the scans that it lists, in that order.
create procedure accession.store_exported_scans(block text)
language plpgsql as $$
begin
    perform accession.insert_rows('document_scans', array(
        select jsonb_build_object('document_id', accession.record_id(id, new_id, block, row_no),
                                  'position', row_number() over (partition by row_no order by nth),
                                  'original_filename', nullif(scan.name, ''), 'file_hash', hash, 'file_path', path)
        from staged_documents s,
             lateral (select 0::bigint, s.original_filename, s.file_hash, s.file_path where s.file_hash <> ''
                      union all
                      select nth, substr(entry, length(file) + 2), left(file, 64), left(file, 2) || '/' || file
                      from regexp_split_to_table(nullif(s.further_scans, ''), '\s*/\s*') with ordinality e (entry, nth),
                           split_part(entry, ' ', 1) file) scan (nth, name, hash, path)
        where s.id is null and coalesce(s.file_hash, s.further_scans) <> ''));
end $$;

-- Notes for undo the later scans of the letters whose scans an import has changed. Taking it back would
-- leave them out of order.
create procedure accession.note_later_scans(of_import integer)
language sql set enable_seqscan = off as $$
    insert into undo_obstacles (what)
    select distinct format(accession._('import %s has given "%s" another scan'), s.placed_by,
                           accession.label('documents', s.document_id))
    from (select distinct (image ->> 'document_id')::uuid from accession.changes, unnest(array[before, after]) image
          where import_id = of_import and relation = 'document_scans') changed (id),
         lateral (select * from accession.sightings where document_id = changed.id and placed_by > of_import offset 0) s
    where exists (select from document_scans t where t.id = s.id offset 0);
$$;

-- What a column "Scan" may hold that is no file's name: whether there is one, or where it is on the web.
create function accession.names_no_file(entry text) returns boolean
language sql immutable as $$
    select entry !~ '[^-–—?.+/ ✓✔]' or entry ~ '^https?://'
           or entry = any ('{ja, nein, j, n, x, yes, no, y, true, false, wahr, falsch, ok, vorhanden, fehlt, keine, none, n/a}')
$$;

-- The entries of a document's column "file" that it has no scan for; null for none.
create function accession.lacking_scans(document_id uuid, named_scans text, first_name text) returns text
language sql stable as $$
    select string_agg(coalesce(substr(written, nullif(strpos(accession.fold(written), file collate "C"), 0), length(file)),
                               file), ', ' order by slot)
    from replace($2, '\', '/') written, unnest(accession.named_files($2)) with ordinality e (file, slot)
    where not accession.names_no_file(file) and accession.bare_name(file) not in (
        select accession.bare_name(accession.fold(name)) collate "default"
        from (select t.original_filename from document_scans t where t.document_id = $1 union all select $3) scan (name)
        where name is not null)
$$;
