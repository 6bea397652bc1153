-- Whether a file is likely an accident. That is judged by what it has done, before the commit, so the
-- judgement and the preview of a held file are those of the real merge.

-- The first import after "earlier" whose work the current one has taken back; null if there is none.
create function accession.first_overruled(earlier integer) returns integer
language plpgsql stable set enable_seqscan = off as $$
declare
    merge accession.merge_steps;
    overruled integer;
begin
    for merge in select * from accession.merge_steps where import_id = accession.current_import() loop
        execute accession.expand($sql$
            select least($3, min(m.import_id))
            from @bases v join @bases b on (b.id, b.step) = (v.id, v.previous_step)
            join accession.merge_steps m on m.step = b.step
            where v.step = $1 and m.import_id > $2 and m.import_id < accession.current_import()
              and (v.changed <> 0 [[lists: or v.@list is distinct from b.@list]])
        $sql$, merge.relation) into overruled using merge.step, earlier, overruled;
    end loop;

    -- Without keys, a correction is a new row, and an old version lacks it.
    return least(overruled, (
        select min(m.import_id) from new_questions q
        join accession.merge_steps m on m.step = (accession.last_imported(q.relation, q.record_id) ->> 'step')::integer
        where q.kind = 'missing_from_source' and m.import_id > earlier and m.import_id < accession.current_import()));
end $$;

-- Whether the base "b" had a sender or a date, and "v" has another or none.
create function accession.loses_sender_or_date(b accession.base_documents, v accession.base_documents) returns boolean
language sql stable as $$
    select (coalesce(b.date_start, b.date_end) is not null
            and (b.date_start, b.date_end) is distinct from (v.date_start, v.date_end))
        or ((accession.fold(b.sender_text) = accession.fold(v.sender_text)) is not true
            and case when b.sender_id is null then b.sender_text is not null and v.sender_id is null
                     else accession.living_person(b.sender_id) is distinct from v.sender_id end)
$$;

-- Of how many stored letters the current import has changed or emptied the sender or the date: by their
-- rows, by the rows that are their twins, or by an export's edits.
create function accession.count_overwritten(out letters bigint, out twins bigint)
language sql stable set enable_seqscan = off as $$
    with twin as (
        select accession.loses_sender_or_date(b, v) as loses
        from new_questions q
        join accession.base_documents b on b.id = q.record_id and b.is_current
        join accession.base_documents v on v.id = q.candidates[1] and v.is_current
        where q.kind = 'missing_from_source')
    select (select count(*) from accession.merge_steps m,
                   lateral (select v from accession.base_documents v
                            where v.step = m.step and v.action = 'changed' and v.changed & (
                                select accession.field_mask('documents', 'sender_id', 'sender_text', 'date')) <> 0
                            offset 0) now,
                   lateral (select b from accession.base_documents b
                            where (id, step) = ((v).id, (v).previous_step) offset 0) was
            where m.import_id = accession.current_import() and m.relation = 'documents'
              and accession.loses_sender_or_date(b, v))
         + (select count(*) from accession.changes
            where import_id = accession.current_import() and relation = 'documents' and after is not null
              and jsonb_strip_nulls(before) ?| '{sender_id, sender_text, date_start}')
         + (select count(*) from twin where loses),
           (select count(*) from twin)
$$;

-- A copy that was saved again has other bytes, and shows only in rows that go back to what they once said.
-- A sample is enough for that.
create procedure accession.warn_of_old_rows()
language plpgsql set enable_seqscan = off as $$
declare
    merge accession.merge_steps;
    said text;
begin
    for merge in select * from accession.merge_steps where import_id = accession.current_import() loop
        execute accession.expand($sql$
            select format(accession._('It puts back what "%s" said before import %s changed it. If this is an old copy, '
                                      '"accession undo %s" takes it back.'),
                          accession.label('@relation', v.id),
                          (select import_id from accession.merge_steps where step = v.previous_step),
                          accession.current_import())
            from (select * from (select id, fingerprint, previous_step, row_no, taken from @bases where step = $1 limit 1000) v
                  where row_no is not null and taken & ~ $2 <> 0) v,
                 lateral (select from @bases old join accession.merge_steps m using (step)
                          join accession.imports i on i.id = m.import_id and i.undone_by is null
                          where old.id = v.id and old.step < v.previous_step and old.fingerprint = v.fingerprint limit 1) once
            limit 1
        $sql$, merge.relation) into said using merge.step, accession.field_mask(merge.relation, 'source_ref');
        exit when said is not null;
    end loop;
    call accession.warn(said);
end $$;

-- For the current import, once it has its counts. Warns, and returns why the file is likely an accident;
-- null if it is not, or if somebody has answered that it is meant.
create function accession.judge_accident() returns text
language plpgsql as $$
declare
    this accession.imports := (select i from accession.imports i where id = accession.current_import());
    earlier integer := (select max(id) from accession.imports
                        where file_hash = this.file_hash and id < this.id and outcome = 'imported' and undone_by is null);
    overruled integer;
    overwritten record;
    named bigint;
    cause text;
begin
    if this.file_hash is null or this.kind = 'answers' or (this.created = this.rows and this.review = 0) then
        return null;
    end if;

    overruled := case when earlier is not null then accession.first_overruled(earlier) end;
    if overruled is not null then
        cause := format(accession._('it is, byte for byte, the file of import %s, and takes back what import %s has '
                                    'corrected since'), earlier, overruled);
    elsif this.kind = 'documents' and this.rows >= 10 then
        overwritten := accession.count_overwritten();
        named := this.rows - this.created - this.rejected + overwritten.twins;
        if overwritten.letters >= 10 and overwritten.letters * 3 > named then
            cause := format(accession._('it changes or empties the sender or date of %s of the %s that it names, as when one '
                                        'column is sorted alone'),
                            overwritten.letters, accession.amount(named, 'stored letter'));
        end if;
    end if;

    if cause is null then
        call accession.warn_of_old_rows();
        return null;
    end if;
    call accession.warn(format(accession._('This is likely an accident: %s. "accession undo %s" takes it back.'), cause,
                               this.id));
    return case when not accession.is_taken(this.file_hash, before_import => this.id) then cause end;
end $$;
