-- A catalogue repeats a key with other cells. The later row is a second document, KEY~2 and so on;
-- the candidate is the first.

-- Gives the "repeated_rows" keys of their own, leaving the file's own KEY~2 as it is.
create procedure accession.number_repeated_keys()
language plpgsql as $$
begin
    while exists (select from repeated_rows) loop
        update staged_documents s
        set key = s.key || repeat('~' || r.variant, case when taken.key is null then 1 else 2 end),
            key_is_id = false, first_key = coalesce(s.first_key, s.key)
        from repeated_rows r left join staged_documents taken on taken.key = r.key || '~' || r.variant
        where r.row_no = s.row_no;
        call accession.find_repeats('documents');
    end loop;
end $$;

-- Once the rows are merged.
create procedure accession.ask_duplicate_keys(block text)
language sql as $$
    insert into new_questions (kind, relation, record_id, field, found, candidates, line)
    select 'duplicate_key', 'documents', accession.record_id(id, new_id, block, row_no), 'source_ref', first_key,
           array[accession.find('documents', first_key)], line
    from staged_documents where first_key is not null;
$$;

create function accession.duplicate_key_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select exists (select from documents where id = q.candidates[1]) and document ->> 'source_ref' = q.subject
$$;

create function accession.duplicate_key_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.worded(
        format(accession._('The key "%s" stands on an earlier row with other cells, so this row became a second document.'),
               q.found),
        accession._('Answer "keep" if these are two letters. If they are one, delete this document.'), '{keep}',
        candidates => array[accession.label('documents', q.candidates[1])])
$$;
