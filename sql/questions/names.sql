-- What the questions about a sender, co-sender or receiver share: ambiguous_sender,
-- ambiguous_receiver, unknown_sender and doubtful_name. Their "field" is the role, and "found" the name.

-- The field of a document that an entry fills.
create function accession.role_of(list text, slot integer) returns text
language sql immutable as $$
    select case when list <> 'senders' then list when slot = 1 then 'sender_id' else 'co_senders' end
$$;

create function accession.role_in_words(q accession.questions) returns text
language sql stable as $$
    select accession._(case q.field when 'receivers' then 'receiver' when 'co_senders' then 'co-sender' else 'sender' end)
$$;

-- Asks about the entries of "staged_documents" whose word has just been left in that doubt.
create procedure accession.ask_about_names(of_kind text, of_doubt text, in_lists text[], block text)
language plpgsql as $$
begin
    if exists (select from word_meanings where doubt = of_doubt) then
        insert into new_questions (kind, relation, record_id, field, topic, found, detail, candidates, line)
        select of_kind, 'documents', accession.record_id(s.id, s.new_id, block, s.row_no),
               accession.role_of(e.list, e.slot), concat(w.name, ' ' || nullif(w.ref, '')), w.name,
               jsonb_strip_nulls(jsonb_build_object('ref', nullif(w.ref, ''))), m.candidates, s.line
        from staged_documents s
        cross join accession.entries(s.row_no, s.senders, s.receivers, null) e
        join word_meanings m on m.word = e.word and m.doubt = of_doubt
        join staged_words w on w.id = e.word
        where e.list = any (in_lists) and s.is_deleted is not true;
    end if;
end $$;

-- A question about a name that its row no longer has, in that role, has lost its cause. One about a
-- name that has moved between sender and co-sender moves with it.
create procedure accession.follow_changed_names()
language plpgsql as $$
begin
    with asked as materialized (
        select q.*, s.line as new_line, array(
                   select accession.role_of(e.list, e.slot)
                   from accession.entries(s.row_no, case when q.field <> 'receivers' then s.senders end,
                                          case when q.field = 'receivers' then s.receivers end, null) e
                   join accession.words w on w.id = e.word
                   where w.name = q.found and coalesce(w.ref = q.detail ->> 'ref', w.target_id is null)
                     and w.import_id <> (select accession.current_import())) as roles
        from staged_documents s,
             lateral (select * from accession.questions where record_id = s.id and closed_by is null offset 0) q
        where s.id is not null and not s.is_deleted and coalesce(s.senders, s.receivers) is not null
          and q.kind <> 'edit_conflict'
          and case when q.field in ('sender_id', 'co_senders') then s.senders
                   when q.field = 'receivers' then s.receivers end is not null
    ), closed as (
        update accession.questions q set closed_by = accession.current_import()
        from asked where asked.id = q.id and q.field <> all (roles)
        returning asked.*)
    insert into new_questions (kind, relation, record_id, field, topic, found, detail, candidates, line)
    select kind, relation, record_id, roles[1], topic, closed.found, detail, candidates, new_line
    from closed where roles <> '{}';
end $$;

-- Whether the document still writes the name, and nobody is linked for it. It goes by words, since
-- "Walter Muster" may be written within "Walter und Eugenie Muster".
create function accession.name_is_unlinked(q accession.questions, document jsonb) returns boolean
language plpgsql stable set plan_cache_mode = force_generic_plan as $$
declare
    written text := document ->> case q.field when 'receivers' then 'receiver_text' else 'sender_text' end;
    linked uuid[];
begin
    if written is not null and exists (
        select from string_to_table(accession.fold(q.found), ' ') word where strpos(accession.fold(written), word) = 0)
    then
        return false;
    elsif q.field = 'sender_id' then
        return document ->> 'sender_id' is null;
    end if;

    linked := array(select person_id from document_receivers where q.field = 'receivers' and document_id = q.record_id
                    union all
                    select person_id from document_co_senders where q.field = 'co_senders' and document_id = q.record_id);
    if linked = '{}' then
        return true;
    elsif linked && array(select accession.living_person(c) from unnest(q.candidates) c) then
        return false;
    end if;

    -- A link that no file has made is for this name if it is spelt nearly so, or if every name in question has one.
    linked := array(select unnest(linked)
                    except
                    select accession.living_person(w.target_id) from accession.base_documents b
                    join accession.words w on w.id = any (case q.field when 'receivers' then b.receivers else b.senders end)
                    where b.id = q.record_id and b.is_current);
    return linked = '{}' or not (linked && accession.near_misses(q.found) or cardinality(linked) >= (
        select count(*) from accession.questions other
        where (other.record_id, other.field) = (q.record_id, q.field)
          and (other.closed_by is null or lower(other.answer) not in ('keep', 'ignore'))));
end $$;

-- Who could be meant now by a name that was ambiguous: the candidates who still have it, the survivors
-- of those who were merged, and the namesakes who have come since.
create function accession.namesakes(q accession.questions) returns uuid[]
language plpgsql stable set plan_cache_mode = force_generic_plan as $$
begin
    return array(
        with candidate as (
            select c.c, p.id, accession.full_name(p.first_name, p.last_name) as name
            from unnest(q.candidates) c, lateral (select * from persons where id = accession.living_person(c.c) offset 0) p
        ), kept as (
            select * from candidate
            where id <> c or not exists (select from string_to_table(accession.fold(name), ' ') word
                                         where strpos(accession.fold(q.found), word) = 0))
        select id from kept
        union
        select newcomer
        from kept, unnest(accession.senders_named(case when id = c then name else q.found end, null, q.found)) newcomer
        where newcomer > all (q.candidates)
        order by 1);
end $$;

create function accession.describe_persons(ids uuid[]) returns text[]
language sql stable as $$
    select array(select accession.describe_person(accession.living_person(unnest(ids))))
$$;

-- The persons whose names differ from one only in spelling or in order: Mueller for Müller, or
-- "Müller Hans". They are offered, and never applied unasked.
create function accession.near_misses(name text) returns uuid[]
language plpgsql stable set enable_seqscan = off as $$
begin
    return array(
        select distinct id
        from accession.loosen(name) loose,
             unnest(array[loose, regexp_replace(loose, '^(.*) ([^ ]+)$', '\2 \1'),
                          regexp_replace(loose, '^([^ ]+) (.*)$', '\2 \1'),
                          regexp_replace(loose, '^(.*), (.*)$', '\2 \1')]) form (spelling),
             lateral (select id from persons
                      where accession.loosen(accession.full_name(first_name, last_name)) = form.spelling offset 0) person
        order by id);
end $$;

-- Links each (document, field, person) as an edit by hand.
create function accession.link_persons(documents uuid[], fields text[], persons uuid[]) returns void
language plpgsql as $$
declare
    list text;
begin
    perform accession.update_rows('documents', array(
        select jsonb_build_object('id', document, 'sender_id', person)
        from unnest(documents, fields, persons) l (document, field, person) where field = 'sender_id'));
    foreach list in array '{receivers, co_senders}'::text[] loop
        perform accession.insert_rows('document_' || list, array(
            select jsonb_build_object('document_id', document, 'person_id', person)
            from unnest(documents, fields, persons) l (document, field, person) where field = list));
    end loop;
end $$;

create procedure accession.answer_with_persons(of_kind text)
language sql as $$
    select accession.link_persons(array_agg((q).record_id), array_agg((q).field), array_agg(targets[1]))
    from given_answers where (q).kind = of_kind and type = 'person';
$$;
