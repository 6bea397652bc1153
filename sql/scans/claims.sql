-- Which letter a scan belongs to. Each document that could have it has a claim, and the lowest wins if it
-- is one document's alone. This file is the rule's only owner.
--
--   100  its column "file" names the scan: +20 without a folder, +40 in another, +10 with another extension
--   200  its source_ref is the scan's name without its extension
--   300  it is that name less a page mark: +10 for each further mark
--   400  it is the name of the scan's folder
--        these three: +1 if the case differs, +2 if it is the source_ref of a document merged into it
--   500  only a scan has made it, and it has the scan's name
--   800  an earlier release has stored the scan apart from its letter, so it is moved only by an answer
--   900  the scan came with a merge, and is never moved

create function accession.claim(reason text) returns integer
language sql immutable as $$
    select case reason when 'named' then 100 when 'vaguely named' then 120 when 'name' then 200 when 'page' then 300
                       when 'folder' then 400 when 'own' then 500 when 'apart' then 800 when 'merged' then 900 end
$$;

-- Whether only a scan has made a document, and no catalogue has completed it.
create function accession.is_scans_own(document_id uuid) returns boolean
language plpgsql stable strict set enable_seqscan = off as $$
begin
    return exists (select from accession.base_documents
                   where id = document_id and is_current and fingerprint is null and file_hash is not null);
end $$;

create function accession.last_folder(folders text) returns text
language sql immutable as $$
    select nullif(split_part(folders, '/', -1), '')
$$;

-- The documents whose source_ref is a name, or once was that of one merged into them.
create function accession.documents_marked(name text) returns table (id uuid, penalty integer)
language sql stable as $$
    select id, penalty + (not accession.is_exactly(source_ref, $1))::integer
    from (select d.id, d.source_ref, 0 as penalty from documents d
          where accession.mark_key(d.source_ref) collate "C" = accession.mark_key($1)
          union all
          select d.id, m.source_ref, 2 from accession.merged_documents m,
               lateral (select id from documents where id = m.survivor_id offset 0) d
          where accession.mark_key(m.source_ref) collate "C" = accession.mark_key($1)) near
    where accession.fold(source_ref) = accession.fold($1) collate "C"
$$;

-- The documents whose column "file" names a scan, each with its best entry.
create function accession.documents_naming(name text, stem text, folders text)
returns table (id uuid, claim integer, slot integer)
language sql stable as $$
    select distinct on (d.id) d.id, accession.claim('named')
               + case when strpos(e.file, '/') = 0 or $3 = '' then 20
                      when split_part(e.file, '/', -2) = accession.fold(accession.last_folder($3)) collate "C" then 0
                      else 40 end
               + case when split_part(e.file, '/', -1) = accession.fold($1) collate "C" then 0 else 10 end,
           e.slot::integer
    from (select array[accession.bare_name(accession.fold($1)), accession.fold($2)] collate "default") own (stems),
         lateral (select id, named_scans from documents
                  where named_scans is not null and accession.named_stems(named_scans) && own.stems offset 0) d,
         unnest(accession.named_files(d.named_scans)) with ordinality e (file, slot)
    where accession.bare_name(e.file) = any (own.stems)
    order by 1, 2, 3
$$;

-- Fills "scan_claims" for the "scans_in_hand".
create procedure accession.find_claims()
language plpgsql set enable_seqscan = off as $$
begin
    call accession.open_work_tables('scan_claims');
    insert into scan_claims
    select h.id, d.id, d.claim, d.slot
    from scans_in_hand h, lateral (select * from accession.documents_naming(h.name, h.stem, h.folders) offset 0) d
    union all
    select h.id, d.id, case when is_own then accession.claim('own') else n.claim end + d.penalty, null
    from scans_in_hand h,
         lateral (select h.stem, accession.claim('name')
                  union all select root, accession.claim('page') + 10 * (least(nth, 9)::integer - 1)
                            from unnest(h.roots) with ordinality r (root, nth)
                  union all select accession.last_folder(h.folders), accession.claim('folder')) n (name, claim),
         lateral (select *, accession.is_scans_own(id) as is_own from accession.documents_marked(n.name) offset 0) d
    where not is_own or n.claim = accession.claim('name');

    -- What was taken from a document by hand stays away from it.
    delete from scan_claims c using scans_in_hand h where h.id = c.scan_id and h.removed_from = c.document_id;

    -- A letter keeps its scan from the next holder of its former source_ref. One that no longer names
    -- it keeps it only until another has any claim.
    insert into scan_claims
    select id, held_by, case when held_claim < accession.claim('name') then accession.claim('own') - 10
                             when held_claim < accession.claim('own') then held_claim - 1
                             else accession.claim('name') - 1 end, null, true
    from scans_in_hand h
    where held_by is not null and not is_in_own
      and not exists (select from scan_claims where (scan_id, document_id) = (h.id, h.held_by));
    analyze scan_claims;
end $$;

-- The letters with the best claim to each scan in hand. Of two whose best is the same, the next decides.
create function accession.best_claims()
returns table (scan_id uuid, document_id uuid, claim integer, slot integer, rivals bigint)
language sql stable as $$
    select scan_id, document_id, claim, slot, count(*) over (partition by scan_id) - 1
    from (select scan_id, document_id, case when not bool_or(is_former is true) then min(claim) end as claim, min(slot) as slot,
                 rank() over (partition by scan_id order by array_agg(claim order by claim) || accession.claim('own'))
          from scan_claims where claim < accession.claim('own') group by 1, 2) ranked
    where rank = 1
$$;

-- A name less the letter after its last digit.
create function accession.less_trailing_letter(name text) returns text
language sql immutable as $$
    select regexp_replace(name, '(?<=[0-9])[ _.-]?[A-Za-z]$', '')
$$;

-- A name less its case, separators and leading zeros. Numbers stay apart.
create function accession.loose_mark(name text) returns text
language sql immutable as $$
    select regexp_replace(regexp_replace(regexp_replace(accession.fold(name),
        '(?<![0-9])0+(?=[0-9])', '', 'g'), '(?<=[0-9])[ _.,/:-]+(?=[0-9])', '+', 'g'), '[ _.,/:-]', '', 'g')
$$;

-- The letters whose source_ref differs from a name only in zeros, separators or a trailing letter.
create function accession.documents_nearly_marked(name text) returns table (id uuid)
language sql stable as $$
    select id
    from (select d.id, d.source_ref from documents d
          where accession.mark_key(d.source_ref) collate "C"
                in (accession.mark_key($1), accession.mark_key(accession.less_trailing_letter($1)))
          union all
          select d.id, d.source_ref from documents d
          where $1 ~ '[0-9]$' and accession.mark_key(d.source_ref) collate "C"
                                  between accession.mark_key($1) || 'a' and accession.mark_key($1) || 'z' offset 0) near
    where case when accession.loose_mark(source_ref) in (accession.loose_mark($1),
                                                         accession.loose_mark(accession.less_trailing_letter($1)))
                    or accession.loose_mark(accession.less_trailing_letter(source_ref)) = accession.loose_mark($1)
               then not accession.is_scans_own(id) end
$$;

-- The keys that a scan and a letter share if the letter may have a claim to it, or nearly so.
create function accession.claim_keys_of(names text[]) returns text[]
language plpgsql immutable as $$
declare
    name text;
    keys text[] := '{}';
begin
    foreach name in array array_remove(names, null) loop
        keys := keys || accession.mark_key(name);
        if name <> accession.less_trailing_letter(name) then
            keys := keys || accession.mark_key(accession.less_trailing_letter(name));
        end if;
    end loop;
    return keys;
end $$;
