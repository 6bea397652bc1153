-- Rewriting "@Name" in a block's text.
select pg_temp.expect(body, accession.rewrite_mentions(body, '{Ida Lang, Ida Lang Berg, Max}', '{Max, Ida Lang Berg, Ida Lang}'), rewritten)
from (values ('@Ida Lang, @Max.', '@Max, @Ida Lang.'),
             ('@Ida Lang Berg und (@Ida Lang)', '@Ida Lang Berg und (@Max)'),
             ('@Ida Lang-Tal @Ida Langä @Maxi', '@Ida Lang-Tal @Ida Langä @Maxi'),
             ('Ida Lang @ Max @@Max', 'Ida Lang @ Max @@Ida Lang')) cases (body, rewritten);
