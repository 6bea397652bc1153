-- Several persons have the name of a receiver.

create procedure accession.ask_ambiguous_receivers(block text)
language plpgsql as $$
begin
    call accession.ask_about_names('ambiguous_receiver', 'ambiguous', '{receivers}', block);
end $$;

create function accession.ambiguous_receiver_holds(q accession.questions, document jsonb) returns boolean
language sql stable as $$
    select accession.ambiguous_sender_holds(q, document)
$$;

create function accession.ambiguous_receiver_wording(q accession.questions) returns accession.wording
language sql stable as $$
    select accession.ambiguous_sender_wording(q)
$$;

create procedure accession.answer_ambiguous_receiver(options accession.import_options)
language plpgsql as $$
begin
    call accession.answer_with_persons('ambiguous_receiver');
end $$;
