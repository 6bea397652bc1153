-- Closes the questions about names that a change among the persons has answered.

-- A name whose namesakes were deleted or renamed is no longer ambiguous, and still says nothing of who
-- was meant. Nobody is linked, so that must be said.
create procedure accession.close_emptied_questions()
language plpgsql as $$
declare
    said text;
begin
    with closed as (
        update accession.questions q set closed_by = accession.current_import()
        where closed_by is null and kind in ('ambiguous_sender', 'ambiguous_receiver')
          and cardinality(accession.namesakes(q)) < 2 and accession.record(relation, record_id) is not null
          and accession.name_is_unlinked(q, accession.record(relation, record_id))
        returning record_id, q.found as name)
    select format(accession._('The name "%s" is no longer that of several persons. It stays unlinked in %s, such as "%s"; '
                              'give the person''s id there.'), name, accession.amount(count(*) over (), 'letter'),
                  accession.label('documents', record_id))
    into said from closed order by record_id limit 1;
    call accession.warn(said);
end $$;

-- Gives the sender to the documents that wait for one, and likewise a receiver or co-sender whose
-- namesakes have been merged. An unknown sender who has become several is asked about as ambiguous.
create procedure accession.link_settled_names()
language plpgsql as $$
begin
    call accession.open_work_tables('settled_names');
    insert into settled_names
    select * from (
        select q, case q.kind
                   when 'unknown_sender' then accession.senders_named(q.found, q.detail ->> 'last_name')
                   else array(select distinct accession.living_person(c) from unnest(q.candidates) c order by 1) end
        from accession.questions q
        where q.closed_by is null
          and (q.kind in ('ambiguous_sender', 'ambiguous_receiver') or (q.kind = 'unknown_sender' and q.detail ? 'last_name'))
        offset 0) now (q, candidates)
    -- Namesakes settle only by being merged into one. Deleting one says nothing of who wrote.
    where case (q).kind when 'unknown_sender' then candidates <> '{}' else accession.the_one(candidates) is not null end;
    if not found then
        return;
    end if;
    -- Nor do they while another has come since the question was asked.
    delete from settled_names s using persons p
    where (q).kind <> 'unknown_sender' and p.id = s.candidates[1]
      and not accession.senders_named((q).found, null, (q).found)
              || accession.senders_named(accession.full_name(p.first_name, p.last_name), null) <@ s.candidates;

    perform from documents where id in (select (q).record_id from settled_names) order by id for update;
    delete from settled_names
    where accession.record('documents', (q).record_id) is null
       or not accession.name_is_unlinked(q, accession.record('documents', (q).record_id));
    update accession.questions set closed_by = accession.current_import() where id in (select (q).id from settled_names);

    with several as (delete from settled_names where cardinality(candidates) > 1 returning *)
    insert into new_questions (kind, relation, record_id, field, topic, found, detail, candidates)
    select 'ambiguous_sender', (q).relation, (q).record_id, (q).field, (q).topic, (q).found, (q).detail, candidates
    from several;

    -- The sender is what the source had meant all along, so the base and its word move too.
    call accession.open_work_tables('staged_documents');
    with settled as (
        select distinct on ((q).record_id) (q).record_id as id, candidates[1] as person_id,
               b.id as base_id, b.senders, w as word,
               (select coalesce(max(id), 0) from accession.words) + row_number() over () as new_word
        from settled_names
        left join accession.base_documents b on b.id = (q).record_id and b.is_current
        left join accession.words w on w.id = b.senders[1] and w.name = (q).found
        where (q).field = 'sender_id'
    ), reworded as (
        insert into accession.words (id, import_id, name, ref, type, target_id)
        select new_word, accession.current_import(), (word).name, (word).ref, (word).type, person_id
        from settled where (word).id is not null)
    insert into staged_documents (id, base_id, sender_id, senders)
    select id, base_id, person_id, case when (word).id is not null then new_word || senders[2:] end from settled;
    call accession.merge('documents');

    perform accession.link_persons(array_agg(d.id), array_agg((s.q).field), array_agg(s.candidates[1]))
    from settled_names s join documents d on d.id = (s.q).record_id
    where (s.q).field = 'receivers' or ((s.q).field = 'co_senders' and d.sender_id is distinct from s.candidates[1]);
end $$;

create procedure accession.settle_names()
language plpgsql as $$
begin
    call accession.link_settled_names();
    call accession.close_emptied_questions();
end $$;
